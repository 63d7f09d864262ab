import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Course } from "./course.js";
import type { ContentItem } from "./model.js";
import { LARGEST_CONTENT_BYTES, type ParsedContent, unreadableContent } from "./parse.js";
import { type Parse, parseAhead, parserWithCache } from "./parsed-ahead.js";
import { referenceProblems } from "./references.js";
import { decodeTextFile, NotTextError } from "./text-file.js";

export const BUNDLED_CONTENT = fileURLToPath(new URL("../../content", import.meta.url));

export const isBundled = ({ file }: ContentItem): boolean => file.startsWith(BUNDLED_CONTENT + sep);

/** The text of the file that an item was loaded from. Undefined if that file is gone. */
export const sourceOf = ({ file }: ContentItem): string | undefined =>
  existsSync(file) ? decodeTextFile(readFileSync(file)).text : undefined;

export interface LoadedContent {
  /** Holds the items without problems. */
  course: Course;
  files: ParsedContent[];
}

const keyOf = (id: string, isLesson: boolean): string => `${isLesson ? "lesson" : "exercise"} ${id}`;
const itemsOf = (files: ParsedContent[]): ContentItem[] => files.flatMap(({ item }) => item ?? []);

/** Loads files and folders. Their items may refer to those of `context`, and replace any with the same id. */
export function loadFolders(
  paths: string[],
  context: readonly ContentItem[] = [],
  parse = parserWithCache(),
): LoadedContent {
  const files = [...new Set(paths.flatMap(contentFiles))].map((file) => readContentFile(file, parse));
  const owners = new Map<string, string>();
  const reject = (parsed: ParsedContent, message: string, line = 1): void => {
    parsed.problems.push({ file: parsed.file, line, message });
    parsed.item = undefined;
  };
  for (const parsed of files.filter(({ item }) => item)) {
    const key = keyOf(parsed.id, parsed.role === "lesson");
    const owner = owners.get(key);
    if (owner) reject(parsed, `The id \`${parsed.id}\` is taken by ${owner}. Choose another.`);
    else owners.set(key, parsed.file);
  }
  const inherited = context.filter((item) => !owners.has(keyOf(item.id, item.kind === "lesson")));
  const whole = new Course([...inherited, ...itemsOf(files)]);
  // A lesson with a problem of its own should not make each of its exercises report one too.
  const brokenLessons = files.filter(({ role, item }) => role === "lesson" && !item).map(({ id }) => id);
  for (const parsed of files) {
    const { item } = parsed;
    if (!item || (item.kind !== "lesson" && brokenLessons.includes(item.lesson ?? ""))) continue;
    for (const { message, line } of referenceProblems(item, whole)) reject(parsed, message, line);
  }
  return { course: new Course([...inherited, ...itemsOf(files)]), files };
}

/** The build calls this, so that the bot need not parse the bundled course at each start. */
export function parseBundledAhead(): void {
  parseAhead((parse) => loadFolders([BUNDLED_CONTENT], [], parse));
}

function contentFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$|readme\.|licen[cs]e\.)/i.test(name))
    .sort((a, b) => a.name.localeCompare(b.name, "en"))
    .flatMap((entry) => {
      if (entry.isDirectory()) return contentFiles(join(path, entry.name));
      return /\.md$/i.test(entry.name) ? [join(path, entry.name)] : [];
    });
}

function readContentFile(file: string, parse: Parse): ParsedContent {
  try {
    if (statSync(file).size > LARGEST_CONTENT_BYTES) {
      return unreadableContent(
        file,
        `The file is larger than ${LARGEST_CONTENT_BYTES / 1024} KiB. Shorten or split it.`,
      );
    }
    const { text, warning } = decodeTextFile(readFileSync(file));
    return { ...parse(text, file), encodingWarning: warning && { file, ...warning } };
  } catch (error) {
    if (error instanceof NotTextError)
      return unreadableContent(file, `The file ${error.message}. Save it as plain Markdown text in UTF-8.`);
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return unreadableContent(
      file,
      `The file cannot be read (${code}). Check that it exists and that this user may read it.`,
    );
  }
}
