import { expect, test } from "vitest";
import { parseContent } from "../../src/course/parse.js";
import { decodeTextFile } from "../../src/course/text-file.js";
import { block } from "../support/grader.js";

const secondLine = (bytes: string): Buffer => Buffer.from(`# Title\r\n${bytes}\r\n`, "latin1");

test.each([
  ["Windows-1251", "\xea\xee\xf8\xea\xe0"],
  ["Windows-1250", "S\xb3oik"],
  ["GBK", "\xd0\xa1\xc3\xa8\xdf\xe4"],
  ["Shift JIS", "\x83l\x83R"],
  ["UTF-8 with one letter of another encoding", "caf\xc3\xa9 na\xc3\xafve Zo\xeb"],
])("a file in %s is refused with its line, and not misread", (_, bytes) => {
  expect(() => decodeTextFile(secondLine(bytes))).toThrow("is not saved as UTF-8, and line 2 cannot be read");
});

test.each([
  ["a\xe7\xe3o", "ação"],
  ["\x84Fu\xdf\x93 Gr\xf6\xdfe", "„Fuß“ Größe"],
  ["\xa0\xa0\xa0\xa0\xab\xc9t\xe9\xbb", "\u00a0\u00a0\u00a0\u00a0«Été»"],
])("Windows-1252 is read (%#)", (bytes, text) => {
  expect(decodeTextFile(secondLine(bytes)).text).toBe(`# Title\n${text}\n`);
});

test("no-break spaces in fields, headings and lists, and spaces at the ends of lines, change nothing", () => {
  const marked = [
    "---\ndifficulty: 2\n---\n# My pet",
    "Say `hi`\nnow.",
    "## Hints",
    "- One.\n- Two.",
    "## Checks",
  ];
  const text = [...marked, block("pycon", ">>> x\n1"), "## Solution", block("py", "x=1")].join("\n\n");
  const { item } = parseContent(text.replace(/(?<!Say) /g, "\u00a0").replace("`\nnow", "` \nnow"), "pet.md");
  expect(item).toMatchObject({ title: "My pet", difficulty: 2, hints: ["One.", "Two."] });
  expect(item).toEqual(parseContent(text, "pet.md").item);
});
