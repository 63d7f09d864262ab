import { createHash } from "node:crypto";
import type { Sentence } from "../../grading/results.js";

const ZERO_WIDTH = "\u200b";
const FENCE = "```";

/** Discord refuses half a surrogate pair, and it hides control characters or acts on them. */
function printable(text: string): string {
  return text
    .replace(/\p{Surrogate}/gu, "\ufffd")
    .replace(/\r\n/g, "\n")
    .replace(/(?![\n\t])\p{Cc}/gu, (control) =>
      control < " " ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : "\ufffd",
    );
}

/** Makes a member's words or name show literally wherever Discord renders Markdown. */
export function escapeText(text: string): string {
  return printable(text)
    .replace(/[\\*_~`|[\]<@]|:(?=\/\/|\w+:)/g, "\\$&")
    .replace(/^([ \t]*)([#>+-])/gm, "$1\\$2")
    .replace(/^([ \t]*\d+)\.(?=\s)/gm, "$1\\.");
}

/** Like `escapeText`, but a member's `||spoilers||`, inline code and code blocks stay what they are. */
export function withSpoilersAndCode(text: string): string {
  // Splitting on one group leaves the code at the odd positions.
  const parts = text.split(/(```[\s\S]+?```|`[^`\n]+`)/);
  const rendered = parts.map((part, index) => {
    if (index % 2 === 0) return part.split("||").map(escapeText).join("||");
    const [, language, block] = /^```(?:(\w*)\r?\n)?([\s\S]+)```$/.exec(part) ?? [];
    const code = block === undefined ? inlineCode(part.slice(1, -1)) : codeBlock(block, language);
    // Backticks that touch would be read as one longer run.
    return index > 1 && parts[index - 1] === "" ? ` ${code}` : code;
  });
  return rendered.join("");
}

export function inlineCode(text: string): string {
  const line = printable(text).replaceAll("\n", " ") || " ";
  return line.includes("`") ? `\`\` ${line.replace(/`(?=`)/g, `\`${ZERO_WIDTH}`)} \`\`` : `\`${line}\``;
}

/** Renders text in which only `backticks` have a meaning: a grader's sentence, a title, a check's name. */
export function sentence(text: Sentence): string {
  return text
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 === 1 ? inlineCode(part) : escapeText(part)))
    .join("");
}

/** A sentence for the places that render no Markdown: buttons, menus, forms, footers and authors. */
export function plain(text: Sentence): string {
  return printable(text).replace(/`([^`\n]+)`/g, "$1");
}

/** A code block that no backticks in `text` can close early. */
export function codeBlock(text: string, language = ""): string {
  const body = printable(text)
    .replace(/\n$/, "")
    .replace(/`{3,}/g, (run) => [...run].join(ZERO_WIDTH));
  // Discord drops a block's leading blank lines, and does not render an empty block.
  return `${FENCE}${language}\n${/^\n|^$/.test(body) ? ZERO_WIDTH : ""}${body}\n${FENCE}`;
}

function head(text: string, length: number): string {
  return text.slice(0, Math.max(0, length)).replace(/[\ud800-\udbff]$/, "");
}

/** At most `limit` characters, ending in "…" if something was left out. */
export function cut(text: string, limit: number): string {
  return text.length <= limit ? text : `${head(text, limit - 1)}…`;
}

/** Renders as much of `text` as fits in `limit`. It cuts before it renders, so no escape or fence is cut. */
export function fit(text: string, limit: number, render: (text: string) => string): string {
  let kept = limit;
  for (;;) {
    const rendered = render(cut(text, kept));
    if (rendered.length <= limit || kept <= 1) return rendered;
    kept = Math.min(kept, text.length) - Math.ceil((rendered.length - limit) / 2);
  }
}

export const boldTitle = ({ title }: { title: string }): string => `**${fit(title, 120, sentence)}**`;

interface Excerpt {
  markdown: string;
  /** When false, the caller attaches the whole text. */
  whole: boolean;
}

/** A code block of at most `limit` characters, fences included, and `lines` lines. */
export function excerpt(
  text: string,
  options: { limit: number; lines?: number; language?: string },
): Excerpt {
  const { limit, lines: most, language } = options;
  const all = text.replace(/\n$/, "").split("\n");
  const shown = most !== undefined && all.length > most ? [...all.slice(0, most), "…"] : all;
  const markdown = fit(shown.join("\n"), limit, (part) => codeBlock(`${part}\n`, language));
  return { markdown, whole: markdown === codeBlock(text, language) };
}

/** A short hash of a value, for a custom id or a comparison. */
export const digest = (value: unknown, length: number): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, length);

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins the parts that are present, a line each. */
export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n");
}

/** Joins the parts that are present, with a dot between them. */
export function dotted(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

/** Joins the parts that are present, a blank line between them. A code block brings its own margin. */
export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.reduce<string>((text, part) => {
    if (!text || !part) return text || part || "";
    return `${text}${text.endsWith(FENCE) || part.startsWith(FENCE) ? "\n" : "\n\n"}${part}`;
  }, "");
}

/** Paragraphs and whole code blocks, each with the line breaks that follow it. */
function blocksOf(markdown: string): string[] {
  const blocks = [""];
  let fenced = false;
  let ended = false;
  for (const line of markdown.split(/(?<=\n)/)) {
    const isFence = /^\s*```(?!.*```)/.test(line);
    const blank = line.trim() === "";
    if (!fenced && !blank && (ended || isFence)) blocks.push("");
    blocks[blocks.length - 1] += line;
    if (isFence) fenced = !fenced;
    ended = !fenced && (blank || isFence);
  }
  return blocks;
}

function splitLongText(text: string, limit: number, separators: string[]): string[] {
  const pieces: string[] = [];
  let rest = text;
  while (rest.length > limit) {
    const window = head(rest, limit);
    const ends = separators.map((separator) => window.lastIndexOf(separator) + separator.length);
    const end = ends.find((at) => at > limit / 2) ?? window.length;
    pieces.push(rest.slice(0, end));
    rest = rest.slice(end);
  }
  return [...pieces, rest];
}

function splitBlock(block: string, limit: number): string[] {
  if (block.trimEnd().length <= limit) return [block];
  const [, opening, code] = /^(```\w{0,20})[^\n`]*\n(.*?)(?:```)?$/s.exec(block.trim()) ?? [];
  if (opening === undefined || code === undefined) return splitLongText(block, limit, ["\n", ". ", " "]);
  return splitLongText(code, limit - opening.length - FENCE.length - 2, ["\n\n", "\n"]).map(
    (piece) => `${opening}\n${piece.replace(/\n$/, "")}\n${FENCE}\n`,
  );
}

/** Pages of at most `limit` characters, broken between paragraphs where possible and never inside a fence. */
export function splitMarkdown(markdown: string, limit: number): string[] {
  const pages = [""];
  for (const piece of blocksOf(markdown).flatMap((block) => splitBlock(block, limit))) {
    if (`${pages.at(-1)}${piece}`.trimEnd().length > limit) pages.push("");
    pages[pages.length - 1] += piece;
  }
  const filled = pages.map((page) => page.trimEnd()).filter((page) => page !== "");
  return filled.length > 0 ? filled : [""];
}

/** Such as "Stack: passed". A title that ends a sentence takes no colon: "Which one runs? Correct". */
export function titleWith({ title }: { title: string }, remark: string): string {
  const rest = /[.?!]$/.test(title) ? ` ${remark.charAt(0).toUpperCase()}${remark.slice(1)}` : `: ${remark}`;
  return fit(title, 120, sentence) + rest;
}
