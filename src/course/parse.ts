import { parse as parsePath } from "node:path";
import { runInNewContext } from "node:vm";
import type { RootContent } from "mdast";
import { type FrontMatter, LONGEST_ID, readFrontMatter, splitFrontMatter } from "./front-matter.js";
import { parseExercise } from "./kinds/index.js";
import { MarkdownFile } from "./markdown.js";
import { type ContentItem, isQuestion, type Problem } from "./model.js";
import { parsePages } from "./parse-lesson.js";
import { slugOf } from "./slug.js";

export const LARGEST_CONTENT_BYTES = 256 * 1024;
const UPLOAD_MS = 2_000;

export interface ParsedContent {
  file: string;
  /** The id and the role are known even when the file has problems. */
  id: string;
  role: "lesson" | "exercise" | "review";
  /** Absent when there are problems. */
  item?: ContentItem;
  problems: Problem[];
  /** Set when the file's encoding had to be guessed. */
  encodingWarning?: Problem;
}

/** A file that could not be read at all. */
export function unreadableContent(file: string, message: string, line = 1): ParsedContent {
  return {
    file,
    id: slugOf(parsePath(file).name, LONGEST_ID),
    role: "exercise",
    problems: [{ file, line, message }],
  };
}

/**
 * For a file from someone other than the operator. Thousands of brackets or asterisks can keep the Markdown
 * parser busy for minutes, and the bot would answer nobody meanwhile.
 */
export function parseUpload(text: string, fileName: string): ParsedContent {
  try {
    return runInNewContext("parse()", { parse: () => parseContent(text, fileName) }, { timeout: UPLOAD_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return unreadableContent(
      fileName,
      "The file takes too long to read. Put long runs of data in code blocks.",
    );
  }
}

/** Text copied from a web page has no-break spaces, which would turn a heading, an item or a field into prose. */
export const withPlainSpaces = (text: string): string =>
  text.replace(/^(?:#{1,6}[ \u00a0].*|[ \u00a0]*(?:[-*]|\d+\.|>>>|\w+:)\u00a0)/gm, (start) =>
    start.replaceAll("\u00a0", " "),
  );

/** Reads one lesson or exercise, reporting all its problems. */
export function parseContent(text: string, fileName: string): ParsedContent {
  if (text.trim() === "")
    return unreadableContent(fileName, "The file is empty. Save a lesson or an exercise in it.");
  // The Markdown parser takes quadratic time and a deep stack on such lines, and no lesson has one.
  const tooDeep = text.split("\n").findIndex((line) => /^(?:\s*(?:>|[-+*]\s|\d+[.)]\s)){12}/.test(line));
  if (tooDeep !== -1)
    return unreadableContent(fileName, "This line is nested too deeply. Flatten it.", tooDeep + 1);

  const { yaml, body } = splitFrontMatter(withPlainSpaces(text));
  const file = new MarkdownFile(fileName, body);
  if (/^\s*---/.test(body) && yaml === "")
    file.problem(1, "The front matter is never closed. End it with a line `---`.");
  const fields = readFrontMatter(yaml.replaceAll("\u00a0", " "), file);
  const [first, ...rest] = file.nodes;
  const heading = first?.type === "heading" && first.depth === 1 ? file.prose(first.children) : undefined;
  const title = fields.title ?? heading ?? fields.id ?? parsePath(fileName).name;
  const id = fields.id ?? slugOf(title, LONGEST_ID);
  if (id === "") file.problem(1, "Give it an id in the front matter, such as `id: my-first-class`.");

  const item = parseItem(heading === undefined ? file.nodes : rest, { ...fields, id, title }, file);
  const problems = file.problems.sort((a, b) => a.line - b.line);
  const role = fields.kind === "lesson" ? "lesson" : fields.review ? "review" : "exercise";
  return { file: fileName, id, role, item: problems.length === 0 ? item : undefined, problems };
}

function parseItem(
  nodes: RootContent[],
  fields: FrontMatter & { id: string; title: string },
  file: MarkdownFile,
): ContentItem | undefined {
  const { kind = "write", id, title, lesson, snippet, difficulty = 1, order, credit } = fields;
  const named = { id, title, file: file.name, line: 1 };
  if (kind === "lesson") {
    return {
      ...named,
      kind,
      week: fields.week,
      weeks: fields.weeks ?? 1,
      needs: fields.needs ?? [],
      summary: fields.summary ?? "",
      goals: fields.goals ?? [],
      pages: parsePages(nodes, file),
    };
  }
  const head = { ...named, lesson, pageId: snippet, difficulty, order, credit };
  const exercise = parseExercise(kind, { head, fields, nodes, file });
  if (exercise && fields.review && !isQuestion(exercise))
    file.problem(1, "Only a `predict` or `choice` question can be for review.");
  return exercise;
}
