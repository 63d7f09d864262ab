import type { Code, Nodes, RootContent } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { MISTAKE_IDS } from "./mistakes.js";
import type { Problem } from "./model.js";
import { nameAdvice } from "./name-advice.js";

export interface Section {
  title: string;
  line: number;
  nodes: RootContent[];
}

const TABLE_RULE = /\n[ \t]*\|?[ \t]*:?-{3,}:?[ \t]*\|/;

export const lineOf = (node: Nodes): number => node.position?.start.line ?? 1;
const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

export const isPython = (node: RootContent): node is Code =>
  node.type === "code" && /^py(thon)?3?$/i.test(node.lang ?? "");

/** A word after the language of a code fence: `draw` gives "", and `teaches=x` gives "x". */
export function fenceOption(node: Code, name: string): string | undefined {
  const word = node.meta?.split(/\s+/).find((each) => each === name || each.startsWith(`${name}=`));
  return word?.slice(name.length + 1);
}

/** One content file's Markdown, and the problems found in it so far. */
export class MarkdownFile {
  readonly problems: Problem[] = [];
  readonly nodes: RootContent[];

  constructor(
    readonly name: string,
    private readonly text: string,
  ) {
    this.nodes = fromMarkdown(text).children;
    for (const node of this.nodes) {
      if (node.type === "code" && /^(`{3,}|~{3,})/.test(this.#source(node)) && !this.#isClosed(node)) {
        this.problem(lineOf(node), "This code block is never closed. End it with a line of three backticks.");
      }
    }
  }

  problem(line: number, message: string): undefined {
    this.problems.push({ file: this.name, line, message });
  }

  /** Reports each of `ids` that names no mistake, and is not `alsoKnown`. */
  mistakeIds(line: number, ids: string[], alsoKnown: string[] = []): string[] {
    const known = [...MISTAKE_IDS, ...alsoKnown];
    for (const id of ids.filter((each) => !known.includes(each)))
      this.problem(line, `There is no mistake \`${id}\`. ${nameAdvice(id, known)}`);
    return ids;
  }

  /** Splits at the headings of one level; `lead` is what stands before the first. */
  split(nodes: RootContent[], depth: number): { lead: RootContent[]; sections: Section[] } {
    const lead: RootContent[] = [];
    const sections: Section[] = [];
    for (const node of nodes) {
      if (node.type === "heading" && node.depth === depth) {
        sections.push({ title: this.prose(node.children), line: lineOf(node), nodes: [] });
      } else {
        (sections.at(-1)?.nodes ?? lead).push(node);
      }
    }
    return { lead, sections };
  }

  /** Neighbouring nodes as Markdown for Discord. */
  prose(nodes: Nodes[]): string {
    const [first, last] = [nodes[0], nodes.at(-1)];
    return first && last ? this.#rewrite(nodes, startOf(first), endOf(last)).trim() : "";
  }

  #source(node: Nodes): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  #isClosed(node: Code): boolean {
    const lines = this.#source(node).trimEnd().split("\n");
    return lines.length > 1 && /^\s*(`{3,}|~{3,})$/.test(lines.at(-1) ?? "");
  }

  #rewrite(nodes: Nodes[], start: number, end: number): string {
    let position = start;
    let result = "";
    for (const node of nodes) {
      const gap = this.text.slice(position, startOf(node));
      // A space at the end of a line would double the one that joins it to the next.
      const isAtLineEnd = this.text[startOf(node)] === "\n";
      // So would the indentation of a wrapped line that starts with code or emphasis.
      const isIndent = position > start && this.text[position - 1] === "\n";
      result += (isIndent ? "" : isAtLineEnd ? gap.trimEnd() : gap) + this.#forDiscord(node);
      position = endOf(node);
    }
    return result + this.text.slice(position, end);
  }

  #forDiscord(node: Nodes): string {
    const source = this.#source(node);
    // Discord would show __init__ as an underlined "init".
    if (node.type === "strong" && /^__[a-z_]+__$/.test(source)) return `\`${source}\``;
    if (node.type === "html" && source.startsWith("<!--")) return "";
    if (node.type === "paragraph" && TABLE_RULE.test(source)) {
      this.problem(lineOf(node), "Discord cannot show a table. Use a list, or put it in a code block.");
    }
    // Discord breaks the line wherever the file does.
    if (node.type === "text" || node.type === "inlineCode") return source.replace(/ ?\n[ \t>]*/g, " ");
    if (node.type === "break") return "\n";
    return "children" in node ? this.#rewrite(node.children, startOf(node), endOf(node)) : source;
  }
}
