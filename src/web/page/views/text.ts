// All text from members and moderators passes through Lit's bindings, which never read it as markup.
import { pythonLanguage } from "@codemirror/lang-python";
import { highlightCode } from "@lezer/highlight";
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import type { PagePassage } from "../../page-data.js";
import type { Prose } from "../../prose.js";
import { highlighter } from "../editor/highlight.js";

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Plain text in which `backticks` mark code. */
export const sentence = (text: string): unknown[] =>
  text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));

/** The coloured parts of each line. */
function coloured(code: string): unknown[][] {
  const lines: unknown[][] = [[]];
  highlightCode(
    code,
    pythonLanguage.parser.parse(code),
    highlighter,
    (text, classes) => {
      const line = lines.at(-1) ?? [];
      const margin = line.length === 0 ? text.search(/[^ ]|$/) : 0;
      if (margin > 0) line.push(html`<span class="margin">${text.slice(0, margin)}</span>`);
      line.push(classes ? html`<span class=${classes}>${text.slice(margin)}</span>` : text.slice(margin));
    },
    () => lines.push([]),
  );
  return lines;
}

/** In a transcript, only what follows a prompt is Python. */
function transcriptLine(line: string): unknown {
  const [prompt] = /^(>>>|\.\.\.) ?/.exec(line) ?? [];
  return prompt ? html`<span class="prompt">${prompt}</span>${coloured(line.slice(prompt.length))}` : line;
}

/** Each line knows its indentation, so that it stays under its own start when it wraps. */
export const python = (code: string): unknown =>
  guard([code], () => {
    const texts = code.split("\n");
    const lines = code.startsWith(">>>") ? texts.map(transcriptLine) : coloured(code);
    return texts.map((text, index) => {
      const depth = text.search(/[^ >]|$/);
      // The page's policy allows a style as a property, but not as an attribute.
      return html`<span class="line" .style=${`--depth: ${depth}`}>${text === "" ? "\n" : lines[index]}</span>`;
    });
  });

export const codeBlock = (text: string, isPython = true): TemplateResult =>
  html`<pre>${isPython ? python(text.trimEnd()) : text.trimEnd()}</pre>`;

export const prose = (nodes: Prose[]): unknown[] => nodes.map(proseNode);

function proseNode(node: Prose): unknown {
  if (typeof node === "string") return node;
  if (node.tag === "code") return html`<code>${node.text}</code>`;
  if (node.tag === "pre") return codeBlock(node.text, node.isPython);
  const children = prose(node.children);
  switch (node.tag) {
    case "a":
      return html`<a href=${node.href} target="_blank" rel="noreferrer">${children}</a>`;
    case "p":
      return html`<p>${children}</p>`;
    case "h3":
      return html`<h3>${children}</h3>`;
    case "em":
      return html`<em>${children}</em>`;
    case "strong":
      return html`<strong>${children}</strong>`;
    case "ul":
      return html`<ul>${children}</ul>`;
    case "ol":
      return html`<ol>${children}</ol>`;
    case "li":
      return html`<li>${children}</li>`;
    case "blockquote":
      return html`<blockquote>${children}</blockquote>`;
  }
}

export const passages = (all: PagePassage[]): unknown[] =>
  all.map((passage) =>
    Array.isArray(passage)
      ? prose(passage)
      : html`${passage.heading ? html`<h3>${passage.heading}</h3>` : nothing}
        ${passage.caption ? html`<p class="caption">${sentence(passage.caption)}</p>` : nothing}
        ${codeBlock(passage.code, !passage.isOutput)}`,
  );
