import { expect, test } from "vitest";
import { parseContent } from "../../src/course/parse.js";
import { decodeTextFile } from "../../src/course/text-file.js";
import { block } from "../support/grader.js";

const secondLine = (bytes: string): Buffer => Buffer.from(`# Title\r\n${bytes}\r\n`, "latin1");

test.each([
  [
    "Windows-1250",
    "P\xf8id\xe1 dal\x9a\xed polo\x9eku a vr\xe1t\xed sou\xe8et v\x9aech \xe8\xedsel",
    "Přidá další položku a vrátí součet všech čísel",
  ],
  ["Windows-1251", "\xea\xee\xf8\xea\xe0", "кошка"],
  ["Windows-1253", "\xea\xe1\xeb\xe7\xec\xdd\xf1\xe1", "καλημέρα"],
  ["Windows-1254", "Say\xfdlar\xfd listeye ekler ve yazd\xfdr\xfdr", "Sayıları listeye ekler ve yazdırır"],
  ["Windows-1255", "\xf9\xec\xe5\xed \xec\xeb\xe5\xec\xed", "שלום לכולם"],
  ["Windows-1256", "\xc7\xe1\xd3\xe1\xc7\xe3 \xda\xe1\xed\xdf\xe3", "السلام عليكم"],
  ["Windows-1257", "Atgrie\xfe saraksta pirmo v\xe7rt\xeebu", "Atgriež saraksta pirmo vērtību"],
  ["CP874", "\xca\xc7\xd1\xca\xb4\xd5\xa4\xc3\xd1\xba", "สวัสดีครับ"],
  ["CP932", "\x83l\x83R", "ネコ"],
  ["CP949", "\xb0\xed\xbe\xe7\xc0\xcc", "고양이"],
  ["Big5", "\xb3o\xacO\xa7\xda\xaa\xba", "這是我的"],
  ["GB18030", "\xd0\xa1\xc3\xa8\xdf\xe4", "小猫咪"],
])("a file in %s is read rightly, with a word to check", (encoding, bytes, text) => {
  const [word] = text.split(" ");
  expect(decodeTextFile(secondLine(bytes))).toEqual({
    text: `# Title\n${text}\n`,
    detected: encoding,
    warning: {
      line: 2,
      message: `The file is not UTF-8, so it was read as ${encoding}. If \`${word}\` is not what you wrote, save it as UTF-8.`,
    },
  });
});

test.each([
  ["a short word in Windows-1250", "S\xb3oik", "S³oik"],
  ["UTF-8 with one letter of another encoding", "caf\xc3\xa9 na\xc3\xafve Zo\xeb", "cafÃ©"],
])("the warning quotes the misread word of %s", (_, bytes, word) => {
  expect(decodeTextFile(secondLine(bytes)).warning).toEqual({
    line: 2,
    message: `The file is not UTF-8, so it was read as Windows-1252. If \`${word}\` is not what you wrote, save it as UTF-8.`,
  });
});

test.each([
  ["a\xe7\xe3o", "ação"],
  ["\x84Fu\xdf\x93 Gr\xf6\xdfe", "„Fuß“ Größe"],
  ["\xa0\xa0\xa0\xa0\xab\xc9t\xe9\xbb", "\u00a0\u00a0\u00a0\u00a0«Été»"],
  // The detector's best score goes to another encoding for these.
  ["fen\xeatre", "fenêtre"],
  ["k\xf8er", "køer"],
  ["\xbd cup", "½ cup"],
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
