import type { Code, Heading, List, Nodes, RootContent, Table } from "mdast";
import { fenced } from "../write.js";
import { descendants, readMarkdown } from "./markdown-tree.js";
import { alignedTable, listedTable } from "./tables.js";

const SITE = "https://exercism.org";
const ASIDES: Record<string, string> = { note: "Note", caution: "Caution", advanced: "Going further" };

const plainText = (node: Nodes): string =>
  descendants(node)
    .map((each) => (each.type === "text" || each.type === "inlineCode" ? each.value : ""))
    .join("");

/** Leaves addresses alone, which Discord links as they stand. */
const escaped = (text: string): string =>
  text
    .replace(/\s*\n\s*/g, " ")
    .replace(
      /(https?:\/\/\S+)|[\\*_`]|<(?=[\w/!])|\|(?=\|)|~(?=~)|\](?=[(:])/g,
      (mark, url) => url ?? `\\${mark}`,
    );

const listItem = (marker: string, markdown: string): string =>
  `${marker} ${markdown.replace(/\n(?=.)/g, `\n${" ".repeat(marker.length + 1)}`)}`;

/** Discord ends a block at any three backticks, however long its fence. */
const codeBlock = (code: string, language = ""): string =>
  fenced(
    code.replace(/`{3,}/g, (run) => [...run].join("\u200b")),
    /^\w+$/.test(language) ? language : "",
  );

function inlineCode(code: string): string {
  const marks = (code.match(/`+/g) ?? []).reduce(
    (most, run) => (run.length < most.length ? most : `${run}\``),
    "`",
  );
  return code.includes("`") ? `${marks} ${code} ${marks}` : `\`${code}\``;
}

function link(text: string, url: string): string {
  const [, kind, slug] = /^(concept|exercise):python\/([\w-]+)$/.exec(text) ?? [];
  if (slug) return `[${slug}](${SITE}/tracks/python/${kind}s/${slug})`;
  const address = url.startsWith("/") ? SITE + url : url;
  if (!/^https?:\/\//.test(address)) return text;
  const safe = address.replace(/[() <>]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  // Discord does not link text that is itself an address.
  return text === "" || /^https?:/.test(text) ? safe : `[${text}](${safe})`;
}

/** One Markdown file of Exercism's, written again with only what Discord shows. */
class Document {
  readonly nodes: RootContent[];
  readonly #definitions: string;

  constructor(text: string, definitions?: string) {
    ({ nodes: this.nodes, definitions: this.#definitions } = readMarkdown(text, definitions));
  }

  blocks(nodes = this.nodes, gap = "\n\n"): string {
    return nodes.flatMap((node) => this.#block(node).trim() || []).join(gap);
  }

  #block(node: RootContent): string {
    if (node.type === "table") return this.#table(node);
    if (node.type === "heading") return this.#heading(node);
    if (node.type === "code") return this.#code(node);
    if (node.type === "list") return this.#list(node);
    if (node.type === "blockquote") return this.#quote(node.children);
    // Text that only looks like a heading, a quote or a list stays text.
    return this.#inline([node])
      .trim()
      .replace(/^[ \t]*(?=[#>=]|[-+](?:[- ]|$)|\|)/gm, "\\");
  }

  #heading({ children, depth }: Heading): string {
    const title = this.#inline(children);
    return title === "" ? "" : depth <= 3 ? `### ${title}` : `**${title.replaceAll("**", "")}**`;
  }

  #list({ children, ordered, start }: List): string {
    return children
      .map((item, at) => listItem(ordered ? `${(start ?? 1) + at}.` : "-", this.blocks(item.children, "\n")))
      .join("\n");
  }

  #code({ lang, value }: Code): string {
    const aside = /^exercism\/(\w+)/.exec(lang ?? "")?.[1];
    if (!aside) return codeBlock(value, lang ?? "");
    const part = new Document(value, this.#definitions);
    return part.#quote(part.nodes, `**${ASIDES[aside] ?? "Note"}:**`);
  }

  /** Code stays outside the quote, where the splitting of a long statement into pages can see it. */
  #quote(nodes: RootContent[], label?: string): string {
    const blocks = nodes.flatMap((node) => this.#block(node).trim() || []);
    if (label) blocks.unshift(/^[-#>`\d]/.test(blocks[0] ?? "-") ? label : `${label} ${blocks.shift()}`);
    return blocks
      .map((block) => (block.includes("```") ? block : block.replace(/^(?=.)/gm, "> ")))
      .join("\n\n");
  }

  #table(table: Table): string {
    const rows = table.children.map((row) => row.children);
    const hasLinks = descendants(table).some(({ type }) => type === "link" || type === "image");
    const aligned = hasLinks ? undefined : alignedTable(rows.map((row) => row.map(plainText)));
    if (aligned) return codeBlock(aligned);
    return listedTable(
      rows.map((row) => row.map((cell) => this.#inline(cell.children).replaceAll("\\\n", " "))),
    );
  }

  #inline(nodes: RootContent[]): string {
    return nodes.map((node) => this.#phrase(node)).join("");
  }

  #phrase(node: RootContent): string {
    const inner = "children" in node ? this.#inline(node.children) : "";
    switch (node.type) {
      case "text":
        return escaped(node.value);
      case "inlineCode":
        return inlineCode(node.value.replaceAll("\n", " "));
      case "emphasis":
        return `*${inner}*`;
      case "strong":
        return `**${inner}**`;
      case "break":
        return "\\\n";
      case "link":
        return link(inner, node.url);
      case "image":
        return link(`Picture${node.alt ? `: ${escaped(node.alt)}` : ""}`, node.url);
      default:
        return inner;
    }
  }
}

/** Without the file's title, such as "Instructions append", which means something only on Exercism. */
export function statementProse(markdown: string): string {
  const document = new Document(markdown);
  return document.blocks(document.nodes.filter((node) => node.type !== "heading" || node.depth > 1));
}

/** A list with an item for each hint. Code belongs to the hint before it, and headings are left out. */
export function hintsProse(markdown: string): string {
  const document = new Document(markdown);
  const hints: RootContent[][] = [];
  for (const node of document.nodes) {
    const last = hints.at(-1);
    if (node.type === "list") hints.push(...node.children.map((item) => [...item.children]));
    else if (node.type === "code" && last) last.push(node);
    else if (node.type !== "heading") hints.push([node]);
  }
  return hints
    .flatMap((nodes) => document.blocks(nodes, "\n") || [])
    .map((hint) => listItem("-", hint))
    .join("\n");
}
