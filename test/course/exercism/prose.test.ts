import fc from "fast-check";
import { expect, test } from "vitest";
import { hintsProse, statementProse } from "../../../src/course/exercism/prose.js";
import { block, exerciseFrom } from "../../support/grader.js";

const REST = `## Checks\n${block("pycon", ">>> 1")}\n## Solution\n${block("python", "pass")}`;

/** As members get it: converted, and then read as any content file is. */
const imported = (statement: string, hints = "") =>
  exerciseFrom(`Top.\n\n${statementProse(statement)}\n\n## Hints\n\n${hintsProse(hints)}\n\n${REST}`);

test.each([
  ["the title goes, and headings sink", "# Instructions\n\n## Rules\n\n#### Fine", "### Rules\n\n**Fine**"],
  [
    "reference links",
    "See [the sea][Sea], [sea][] and [no][such].\n\n[sea]: https://a.test/Sea_(salt)",
    "See [the sea](https://a.test/Sea_%28salt%29), [sea](https://a.test/Sea_%28salt%29) and [no][such].",
  ],
  [
    "links within Exercism",
    "[concept:python/lists]() [docs](/docs) [below](#below) <https://a.test/x_y>",
    "[lists](https://exercism.org/tracks/python/concepts/lists) [docs](https://exercism.org/docs) below https://a.test/x_y",
  ],
  ["a picture", "![A kite](https://a.test/k.svg)", "[Picture: A kite](https://a.test/k.svg)"],
  [
    "a narrow table",
    "| n | `Name` |\n|--:|:-|\n| 10 | a\\|b |\n| - | c |",
    "```\nn   Name\n10  a|b\n-   c\n```",
  ],
  [
    "a wide table, straight under text",
    "Winds:\nWind | Effect\n--- | ---\nGale | Breaks twigs off [trees][t], and hinders walking\nCalm |\n\n[t]: https://a.test",
    "Winds:\n\n- **Wind:** Gale · **Effect:** Breaks twigs off [trees](https://a.test), and hinders walking\n- **Wind:** Calm",
  ],
  [
    "an aside, with a link defined outside it and code",
    "~~~~exercism/caution\nMind [it][x].\n\n```python\n## a\n```\n~~~~\n\n[x]: https://a.test",
    "> **Caution:** Mind [it](https://a.test).\n\n```python\n## a\n```",
  ],
  [
    "HTML",
    "<!-- no -->\n<details>\n<summary>More</summary>\n\n2<sup>3</sup> &times; x<sub>1</sub> for <name>\n\n</details>",
    "**More**\n\n2^3 × x\\_1 for \\<name>",
  ],
  [
    "an HTML table",
    "<table>\n  <tr>\n    <td>a</td>\n    <td><code>b</code></td>\n  </tr>\n</table>",
    "```\na  b\n```",
  ],
  [
    "HTML left open, and backticks in code",
    "<ul><li>One <b>bold</ul>\n\n``a`b``",
    "- One **bold**\n\n**`` a`b ``**",
  ],
  ["other code blocks", "    a  b\n\n~~~text\n```\n~~~", "```\na  b\n```\n\n```text\n`\u200b`\u200b`\n```"],
  ["marks that are text", "\\## 2 * 3 in __init__ ||x||", "\\## 2 \\* 3 in `__init__` \\||x\\||"],
])("converts %s", (_, markdown, expected) => {
  expect(imported(markdown).statement).toBe(`Top.\n\n${expected}`);
});

test("each item of the hints is one hint, with its own list and code", () => {
  const hints =
    "# Hints\n\n## General\n\n- Try\n  [this][t]:\n    - one\n    - two\n- Or:\n\n```python\nif x:\n    y()\n```\n\n[t]: https://a.test";
  expect(imported("", hints).hints).toEqual([
    "Try [this](https://a.test):\n- one\n- two",
    "Or:\n```python\nif x:\n    y()\n```",
  ]);
});

test("whatever the Markdown, it stays within the statement and the hints", () => {
  const pieces = [
    "\n",
    "\n\n",
    "## Tests",
    "```",
    "~~~~exercism/note\n",
    "| a |",
    "|---|",
    "---",
    "- ",
    "> ",
  ];
  const more = ["    ", "<div>", "<pre>", "<!--", "<b>", "[a]", "[a]: b", "\\", "  \n", "text", "&#35;", "`"];
  const markdown = fc
    .array(fc.constantFrom(...pieces, ...more), { maxLength: 14 })
    .map((all) => all.join(""));
  fc.assert(
    fc.property(markdown, (text) => {
      expect(imported(text, text)).toMatchObject({ solution: { code: "pass" }, tests: undefined });
    }),
    { seed: 4, numRuns: 200, examples: [["## Tests<pre>"], ["<b>  \n\\- "]] },
  );
});
