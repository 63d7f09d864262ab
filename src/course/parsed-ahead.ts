// Parsing the bundled course would take most of each start, so the build does it. The result lies beside the
// compiled parser that made it and is looked up by a file's text, so it can never be out of date.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { ContentItem } from "./model.js";
import { type ParsedContent, parseContent } from "./parse.js";

const SAVED = new URL("./parsed-ahead.json", import.meta.url);

export type Parse = typeof parseContent;
type Saved = Record<string, ParsedContent>;

/** The file's name is part of the key, because a file without a title takes its name as one. */
const keyOf = (text: string, file: string): string =>
  createHash("sha256")
    .update(`${basename(file)}\0${text}`)
    .digest("base64url");

/** Saves each file that `load` parses without a problem. */
export function parseAhead(load: (parse: Parse) => void): void {
  const saved: Saved = {};
  load(parserWithCache(saved));
  writeFileSync(SAVED, JSON.stringify(saved));
}

/** Gives what `parseContent` would, and calls it only for a text that neither the build nor this parser has seen. */
export function parserWithCache(
  saved: Saved = existsSync(SAVED) ? JSON.parse(readFileSync(SAVED, "utf8")) : {},
): Parse {
  return (text, file) => {
    const key = keyOf(text, file);
    const parsed = saved[key] ?? parseContent(text, file);
    if (!parsed.item) return parsed;
    saved[key] ??= movedTo("", parsed);
    return movedTo(file, parsed);
  };
}

function movedTo(file: string, { item, ...parsed }: ParsedContent): ParsedContent {
  const moved: ContentItem | undefined =
    item?.kind === "lesson"
      ? { ...item, file, pages: item.pages.map((page) => ({ ...page, file })) }
      : item && { ...item, file };
  return { ...parsed, file, item: moved, problems: [] };
}
