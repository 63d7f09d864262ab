import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import type { Context } from "hono";
import { getMimeType } from "hono/utils/mime";

export const PAGE_FOLDER = new URL("../../dist/web/page/", import.meta.url);

/** CodeMirror writes a style element of its own, which the nonce allows. */
const policyWith = (nonce: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data:; ` +
  "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
  "require-trusted-types-for 'script'; trusted-types lit-html";

interface PageFile {
  plain: Buffer<ArrayBuffer>;
  /** Absent for a font, which is compressed already. */
  gzipped?: Buffer<ArrayBuffer>;
  etag: string;
}

function readFile(name: string): PageFile {
  const plain = readFileSync(new URL(name, PAGE_FOLDER));
  return {
    plain,
    gzipped: extname(name) === ".woff2" ? undefined : gzipSync(plain),
    etag: `W/"${createHash("sha256").update(plain).digest("hex").slice(0, 20)}"`,
  };
}

/** The built page, read once. A request only chooses among these files, and never names a path on the disk. */
export class PageFiles {
  #files?: Map<string, PageFile>;

  serve(c: Context, name: string): Response | Promise<Response> {
    this.#files ??= new Map(readdirSync(PAGE_FOLDER).map((each) => [each, readFile(each)]));
    const file = this.#files.get(name);
    if (!file) return c.notFound();
    if (name === "index.html") {
      const nonce = randomBytes(16).toString("hex");
      c.header("content-security-policy", policyWith(nonce));
      return c.html(file.plain.toString().replace("STYLE_NONCE", nonce));
    }
    // The browser asks each time whether its copy is current, so that an update takes effect at once.
    c.header("cache-control", "no-cache");
    c.header("etag", file.etag);
    c.header("vary", "accept-encoding");
    if (c.req.header("if-none-match") === file.etag) return c.body(null, 304);
    c.header("content-type", getMimeType(name));
    if (!file.gzipped || !c.req.header("accept-encoding")?.includes("gzip")) return c.body(file.plain);
    c.header("content-encoding", "gzip");
    return c.body(file.gzipped);
  }
}
