import { execSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });
const { parseBundledAhead } = await import("../dist/course/load.js");
parseBundledAhead();
// Each page takes its libraries and fonts along, so that an installed package needs none of them.
for (const page of ["preview/page", "web/page"])
  await build({
    entryPoints: ["index.html", "icon.svg", "main.ts", "style.css"].map((file) => `src/${page}/${file}`),
    outdir: `dist/${page}`,
    bundle: true,
    // The editor's index.html preloads its parts by these names.
    splitting: true,
    chunkNames: "[name]",
    minify: true,
    format: "esm",
    target: ["es2022", "safari16"],
    loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
    logLevel: "warning",
  });
chmodSync("dist/cli/main.js", 0o755);
// Written last, so that ensure-ready.mjs never takes a failed build for a finished one.
writeFileSync("dist/.built", "");
