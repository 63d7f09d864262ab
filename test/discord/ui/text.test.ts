import { parse } from "discord-markdown-parser";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  codeBlock,
  cut,
  escapeText,
  excerpt,
  fit,
  sentence,
  splitMarkdown,
  titleWith,
} from "../../../src/discord/ui/text.js";

const RUNS = { seed: 7, numRuns: 300 };
const FENCE = "```";
const PIECES = [
  ..."`*_~|\\[]()<>#-@: \na1.",
  FENCE,
  "https://a.b/_c_",
  "@everyone",
  "<@123456789012345678>",
  "😀",
];
const tricky = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(""));

/** What a reader sees, by an independent parser of Discord's Markdown. Anything formatted shows as its type. */
function shown(markdown: string): string {
  return parse(markdown, "extended")
    .map((node) => {
      if (node.type === "text") return node.content;
      if (node.type === "twemoji") return node.name;
      if (node.type === "br" || node.type === "newline") return "\n";
      return node.type === "inlineCode" ? `{${node.content}}` : `<${node.type}>`;
    })
    .join("");
}

describe("members' text", () => {
  it.each(["_sam_", "[x](https://a.b)", "__init__", "# big", "@everyone", "||x||", "> quote", "-# small"])(
    "shows %s literally",
    (text) => expect(shown(escapeText(text))).toBe(text),
  );

  it("is never formatted", () => {
    const visible = (text: string) => text.replace(/\s/g, "");
    fc.assert(
      fc.property(tricky, (text) => visible(shown(escapeText(text))) === visible(text)),
      RUNS,
    );
  });

  it("keeps only the code spans of a sentence", () => {
    expect(shown(sentence("Your `__init__` sets *nothing* on `self`."))).toBe(
      "Your {__init__} sets *nothing* on {self}.",
    );
  });
});

describe("code blocks", () => {
  it("cannot be closed from inside", () => {
    fc.assert(
      fc.property(tricky, (text) => {
        const nodes = parse(codeBlock(text));
        expect(nodes.map((node) => node.type)).toEqual(["codeBlock"]);
        expect(nodes[0]?.content.replaceAll("\u200b", "").trimEnd()).toBe(text.trimEnd());
      }),
      RUNS,
    );
  });

  it.each(["  a", "python\nsecond", "\nafter a blank line"])("shows %j as printed", (text) => {
    expect(parse(codeBlock(`${text}\n`))[0]?.content.replace("\u200b", "")).toBe(text);
  });

  it("makes control characters and half surrogates visible", () => {
    expect(codeBlock("a\0\x1b\ud800")).toMatchInlineSnapshot(`
      "\`\`\`
      a␀␛�
      \`\`\`"
    `);
  });
});

describe("cutting", () => {
  it("marks a cut only when it is real", () => {
    const limit = codeBlock("z".repeat(100)).length;
    expect(excerpt(`${"z".repeat(100)}\n`, { limit })).toEqual({
      markdown: codeBlock("z".repeat(100)),
      whole: true,
    });
    expect(excerpt("z".repeat(101), { limit })).toEqual({
      markdown: codeBlock(`${"z".repeat(99)}…`),
      whole: false,
    });
    expect(excerpt("a\nb\n", { limit, lines: 2 }).whole).toBe(true);
    expect(excerpt("a\nb\nc\n", { limit, lines: 2 })).toEqual({
      markdown: codeBlock("a\nb\n…"),
      whole: false,
    });
  });

  it("does not halve an emoji", () => expect(cut("a😀😀", 3)).toBe("a…"));

  it("stays within the limit after escaping", () => {
    fc.assert(
      fc.property(tricky, fc.integer({ min: 12, max: 60 }), (text, limit) => {
        expect(fit(text, limit, sentence).length).toBeLessThanOrEqual(limit);
        expect(excerpt(text, { limit }).markdown.length).toBeLessThanOrEqual(limit);
      }),
      RUNS,
    );
  });
});

describe("splitting Markdown", () => {
  it("keeps every word, in order, in pages that fit and close their fences", () => {
    const words = fc.array(fc.stringMatching(/^[a-z]{1,90}$/), { minLength: 1, maxLength: 20 });
    const block = fc.oneof(
      words.map((some) => some.join(" ")),
      words.map((some) => `${FENCE}PY\n${some.join("\n\n    ")}\n${FENCE}`),
    );
    fc.assert(
      fc.property(fc.array(block, { maxLength: 6 }), fc.integer({ min: 60, max: 400 }), (blocks, limit) => {
        const pages = splitMarkdown(blocks.join("\n\n"), limit);
        for (const page of pages) {
          expect(page.length).toBeLessThanOrEqual(limit);
          expect(page.split(FENCE).length % 2).toBe(1);
        }
        const letters = (parts: string[]) => parts.join("").replace(/[^a-z]/g, "");
        expect(letters(pages)).toBe(letters(blocks));
      }),
      RUNS,
    );
  });

  it("moves a block that fits to the next page whole", () => {
    const block = `${FENCE}python\na = 1\n\nb = 2\n${FENCE}`;
    expect(splitMarkdown(`Some words first.\n${block}`, 30)).toEqual(["Some words first.", block]);
  });
});

it.each([
  ["Stack", "Stack: not quite"],
  ["Which `__init__` runs?", "Which `__init__` runs? Not quite"],
])("puts a remark after the title %j", (title, whole) => {
  expect(titleWith({ title }, "not quite")).toBe(whole);
});
