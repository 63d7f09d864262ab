// This is the Painter's child process. It receives a diagram or an SVG, sends back a PNG, and ends with its parent.
import { createRequire } from "node:module";
import { Resvg, type ResvgRenderOptions } from "@resvg/resvg-js";
import { instance } from "@viz-js/viz";
import type { Diagram } from "./diagram.js";
import { type Direction, toDot } from "./dot.js";

const FONT = "DejaVu Sans Mono";
const FONT_FILES = ["DejaVuSansMono", "DejaVuSansMono-Bold", "DejaVuSans"].map((name) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
);
/** A phone's chat shows a picture in a frame with this ratio of height to width. */
const PHONE_ASPECT_RATIO = 1.3;
const ZOOM = 2;
/** An SVG comes in a phone's points, each of which is three pixels wide. */
const SVG_ZOOM = 3;
const LONGEST_SIDE = 2_000;

const graphviz = instance();

interface Layout {
  svg: string;
  width: number;
  height: number;
}

async function layOut(diagram: Diagram, direction: Direction): Promise<Layout> {
  const svg = (await graphviz).renderString(toDot(diagram, direction), { format: "svg" });
  const [, width, height] = /<svg width="(\d+)pt" height="(\d+)pt"/.exec(svg) ?? [];
  return { svg, width: Number(width), height: Number(height) };
}

const widthNeededOnPhone = ({ width, height }: Layout): number =>
  Math.max(width, height / PHONE_ASPECT_RATIO);

async function paint(diagram: Diagram): Promise<Buffer> {
  const [down, across] = [await layOut(diagram, "TB"), await layOut(diagram, "LR")];
  const { svg, width, height } = widthNeededOnPhone(down) <= widthNeededOnPhone(across) ? down : across;
  const zoom = Math.min(ZOOM, LONGEST_SIDE / Math.max(width, height));
  return rasterise(svg, { mode: "width", value: Math.floor(width * zoom) });
}

function rasterise(svg: string, fitTo: ResvgRenderOptions["fitTo"]): Buffer {
  return new Resvg(svg, {
    font: { loadSystemFonts: false, fontFiles: FONT_FILES, defaultFontFamily: FONT, monospaceFamily: FONT },
    fitTo,
    logLevel: "off",
  })
    .render()
    .asPng();
}

process.on("message", async (subject: Diagram | string) =>
  process.send?.(
    typeof subject === "string"
      ? rasterise(subject, { mode: "zoom", value: SVG_ZOOM })
      : await paint(subject),
  ),
);
