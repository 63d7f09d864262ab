import { raw } from "hast-util-raw";
import { type Handle, toMdast } from "hast-util-to-mdast";
import { htmlTagNames } from "html-tag-names";
import type { Nodes, Root, RootContent } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmTableFromMarkdown } from "mdast-util-gfm-table";
import { toHast } from "mdast-util-to-hast";
import { gfmTable } from "micromark-extension-gfm-table";

export const descendants = (node: Nodes): Nodes[] => [
  node,
  ...("children" in node ? node.children.flatMap(descendants) : []),
];

const after =
  (mark: string): Handle =>
  (state, element) => [{ type: "text", value: mark }, ...state.all(element)];

/**
 * Parses Markdown into a tree without HTML or reference links, since Discord shows neither. `definitions` are
 * the links' addresses from the text around this one. Those that this text adds are returned with them.
 */
export function readMarkdown(
  markdown: string,
  definitions = "",
): { nodes: RootContent[]; definitions: string } {
  const text = `${definitions}\n\n${markdown}`;
  const root = fromMarkdown(text, { extensions: [gfmTable()], mdastExtensions: [gfmTableFromMarkdown()] });
  const defined: string[] = [];
  for (const node of descendants(root)) {
    const source = text.slice(node.position?.start.offset, node.position?.end.offset);
    if (node.type === "definition") defined.push(`[${node.identifier}]: <${node.url}>`);
    // Authors mean a name such as __init__, not bold text.
    if (node.type === "strong" && /^__[a-z_]+__$/.test(source))
      Object.assign(node, { type: "inlineCode", value: source, children: [] });
    // A tag that is not HTML's, as in "say <name>", stays as text.
    if (node.type === "html")
      node.value = node.value.replace(/<(?=\/?([a-z][\w-]*))/gi, (mark, name: string) =>
        htmlTagNames.includes(name.toLowerCase()) ? mark : "&lt;",
      );
  }
  const summary: Handle = (state, element) =>
    state.one({ ...element, tagName: "p", children: [{ ...element, tagName: "b" }] }, undefined);
  const html = raw(toHast(root, { allowDangerousHtml: true }));
  const { children } = toMdast(html, { handlers: { sup: after("^"), sub: after("_"), summary } }) as Root;
  return { nodes: children, definitions: defined.join("\n") };
}
