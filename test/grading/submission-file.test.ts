import { expect, test } from "vitest";
import { checkFileSize, decodeSubmission } from "../../src/grading/submission-file.js";

const CODE = 'name = "café – €5"\nprint(name)\n';
const codeIn = (name: string, bytes: Buffer): string => decodeSubmission(name, bytes).code;
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["a BOM", Buffer.from(`\ufeff${CODE}`)],
  ["CRLF", Buffer.from(CODE.replaceAll("\n", "\r\n"))],
  ["UTF-16", utf16(`\ufeff${CODE}`)],
  ["big-endian UTF-16", utf16(`\ufeff${CODE}`).swap16()],
  ["Windows-1252", Buffer.from('name = "caf\xe9 \x96 \x805"\nprint(name)\n', "latin1")],
])("a file with %s reads as the clean one", (_, bytes) => {
  expect(codeIn("MINE.PY", bytes)).toBe(CODE);
});

test.each([
  ["shot.png", "\x89PNG\r\n\x1a\n\0\0", /`shot.png` is a PNG picture\. Send the code itself/],
  ["renamed.py", "\xff\xd8\xff\xe0", /is a JPEG picture/],
  ["work.docx", "PK\x03\x04\0\0word/document.xml", /is a Word document/],
  ["work.ipynb", "{}", /is a Jupyter notebook/],
  ["cut.txt", '{"cells": [{"cell_type": "code"', /is a Jupyter notebook that I cannot read/],
  ["notebook.txt", '{"cells": [{"cell_type": "code"}]}', /is a Jupyter notebook without code/],
  ["r.ipynb", '{"cells": [], "metadata": {"kernelspec": {"language": "R"}}}', /is not a Python notebook/],
  ["large.bin", `PK\x03\x04word/${"\xff".repeat(200_000)}`, /is a Word document/],
  ["long.ipynb", JSON.stringify({ cells: [{ cell_type: "code", source: "#".repeat(66_000) }] }), /64 KiB/],
  ["empty.py", " \r\n", /is empty\. Save your code/],
  ["big.py", "#".repeat(64 * 1024 + 1), /larger than 64 KiB/],
])("%s is named for what it is", (name, content, message) => {
  expect(() => decodeSubmission(name, Buffer.from(content, "latin1"))).toThrow(message);
});

test.each([
  [
    "cp1250",
    Buffer.from('# Jar\nname = "S\xb3oik"', "latin1"),
    "is not saved as UTF-8, and line 2 cannot be read",
  ],
  [
    "cp1251",
    Buffer.from('"\xea\xee\xf8\xea\xe0"', "latin1"),
    "is not saved as UTF-8, and line 1 cannot be read",
  ],
  [
    "UTF-16 without a mark",
    utf16(CODE),
    "is not plain text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark",
  ],
])("a file in %s is refused with the cause", (_, bytes, cause) => {
  expect(() => decodeSubmission("a.py", bytes)).toThrow(
    `\`a.py\` ${cause}. Save your code as a \`.py\` file in UTF-8, or paste it as text.`,
  );
});

test.each(["BMI = 22", "MZ = 1", "ID3 = 0", "\ufeffx = 1"])(
  "the program %j is not taken for another format",
  (code) => {
    expect(codeIn("a.py", Buffer.from(code))).toBe(code.replace("\ufeff", ""));
  },
);

test("says when it has assumed Windows-1252, in which Czech can look like French", () => {
  expect(decodeSubmission("a.py", Buffer.from('tea = "\xe8aj"', "latin1")).repairs).toEqual([
    {
      id: "windows-1252",
      message:
        'The file is not UTF-8, so it was read as Windows-1252. If `"èaj"` is not what you wrote, save it as UTF-8.',
    },
  ]);
  expect(decodeSubmission("a.py", Buffer.from('tea = "čaj"')).repairs).toEqual([]);
});

test("a file of exactly the size limit is taken", () => {
  expect(codeIn("big.py", Buffer.alloc(64 * 1024, "#"))).toHaveLength(64 * 1024);
});

test.each([
  ["# coding: cp1250", "S\xb3oik \x9cwiat", "Słoik świat"],
  ["#!/usr/bin/python\r\n# -*- coding: windows-1251 -*-", "\xea\xee\xf8\xea\xe0", "кошка"],
  ["# vim: set fileencoding=iso8859_2 :", "\xb6wiat", "świat"],
  ["# coding=cp932", "\x83l\x83R", "ネコ"],
  ["# coding: gbk", "\xd0\xa1\xc3\xa8\xdf\xe4", "小猫咪"],
  ["# coding: latin-1", "caf\xe9", "café"],
  ["# coding: utf-8", "caf\xe9", "café"],
  ["# coding: unknown", "caf\xe9", "café"],
  ["# coding: cp1250", "S\xc5\x82oik", "Słoik"],
])("a file that starts with %j is read as it was written", (comment, bytes, text) => {
  const file = Buffer.from(`${comment}\r\nname = "${bytes}"\r\n`, "latin1");
  expect(codeIn("a.py", file)).toBe(`${comment.replace("\r", "")}\nname = "${text}"\n`);
});

test.each(["work.ipynb", "standard input"])(
  "%s gives its code cells, whatever size its outputs have",
  (name) => {
    const cells = [
      { cell_type: "markdown", source: ["# Title"] },
      { cell_type: "code", source: ["class A:\n", "    pass"], outputs: [{ data: "x".repeat(2 ** 20) }] },
      { cell_type: "code", source: [] },
      { cell_type: "code", source: "%%html\n<b>Hello</b>" },
      { cell_type: "code", source: "%%time\nprint('é')\n" },
    ];
    expect(codeIn(name, Buffer.from(`\ufeff${JSON.stringify({ cells })}`))).toBe(
      "class A:\n    pass\n\n%%time\nprint('é')\n",
    );
  },
);

test.each([
  ["work.docx", 70_000, "is a Word document"],
  ["work.ZIP", 9_000_000, "is a zip archive"],
  ["shot.png", 70_000, "is an image"],
  ["work.ipynb", 5 * 2 ** 20 + 1, "is larger than 5 MiB. Clear the notebook's outputs"],
  ["work.py", 9_000_000, "is larger than 64 KiB"],
])("%s of %i bytes is refused before it is fetched", (name, size, message) => {
  expect(() => checkFileSize(name, size)).toThrow(message);
});
