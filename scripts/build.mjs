import { execSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });
const { parseBundledAhead } = await import("../dist/course/load.js");
parseBundledAhead();
// The preview's page takes its libraries and fonts along, so that an installed package needs none of them.
await build({
  entryPoints: ["index.html", "icon.svg", "main.ts", "style.css"].map((file) => `src/preview/page/${file}`),
  outdir: "dist/preview/page",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
  logLevel: "warning",
});
await build({
  entryPoints: ["src/web/page/index.html"],
  outdir: "dist/web/page",
  loader: { ".html": "copy" },
});
chmodSync("dist/cli/main.js", 0o755);
// Written last, so that ensure-ready.mjs never takes a failed build for a finished one.
writeFileSync("dist/.built", "");
