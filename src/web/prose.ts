import type { Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";

/** Markdown as a tree that can hold nothing but text and these elements, so the page parses no markup. */
export type Prose =
  | string
  | { tag: "p" | "h3" | "em" | "strong" | "ul" | "ol" | "li" | "blockquote"; children: Prose[] }
  | { tag: "a"; href: string; children: Prose[] }
  | { tag: "code"; text: string }
  | { tag: "pre"; text: string; isPython: boolean };

const TAGS = {
  paragraph: "p",
  heading: "h3",
  emphasis: "em",
  strong: "strong",
  listItem: "li",
  blockquote: "blockquote",
} as const;

export const toProse = (markdown: string): Prose[] => convert(fromMarkdown(markdown));

function convert(node: Nodes): Prose[] {
  const children = "children" in node ? node.children.flatMap(convert) : [];
  switch (node.type) {
    case "paragraph":
    case "heading":
    case "emphasis":
    case "strong":
    case "listItem":
    case "blockquote":
      return [{ tag: TAGS[node.type], children }];
    case "list":
      return [{ tag: node.ordered ? "ol" : "ul", children }];
    case "link":
      return /^https?:\/\//i.test(node.url) ? [{ tag: "a", href: node.url, children }] : children;
    case "inlineCode":
      return [{ tag: "code", text: node.value }];
    case "code":
      return [{ tag: "pre", text: node.value, isPython: /^py/i.test(node.lang ?? "") }];
    case "image":
      return [node.alt ?? ""];
    case "break":
      return ["\n"];
    default:
      // HTML has a value too, and is shown as the text that was written.
      return "value" in node ? [node.value] : children;
  }
}
