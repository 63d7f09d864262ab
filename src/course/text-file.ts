import { isUtf8 } from "node:buffer";
import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from "@exodus/bytes/encoding.js";
import { filetypename } from "magic-bytes.js";

/** The message says what the file is, as in "is a PNG picture"; the caller adds what to send instead. */
export class NotTextError extends Error {}

/** Only these signatures count. Others, such as the "BM" of a bitmap, can also be the start of a program. */
const FORMATS = new Map([
  ["png", "a PNG picture"],
  ["jpg", "a JPEG picture"],
  ["gif", "a GIF picture"],
  ["webp", "a picture"],
  ["heif", "a picture"],
  ["pdf", "a PDF document"],
  ["rtf", "a rich-text document"],
  ["doc", "a Word document"],
  ["zip", "a zip archive"],
  ["gz", "a compressed archive"],
]);

/** What a file is, as in "a PNG picture", if its first bytes show that it is not text. */
export function describeFormat(bytes: Buffer): string | undefined {
  const type = filetypename(bytes).find((name) => FORMATS.has(name));
  // A modern Word document is a zip archive.
  return FORMATS.get(type === "zip" && bytes.includes("word/") ? "doc" : (type ?? ""));
}

/**
 * What other encodings look like when they are read as Windows-1252: a byte that it lacks, a sign inside a word
 * ("S³oik"), a run of accented letters (Cyrillic, Chinese), Japanese's first bytes, or a letter in UTF-8 ("Ã©").
 */
const NOT_WESTERN = /[\x80-\x9f]|\p{L}[£¥¯³¹¼¾¿]\p{L}|[¡-ÿ]{4}|[‚ƒ].[‚ƒ]|Ã[¡-¿]/u;

export interface FileText {
  /** With plain line breaks, and without a byte-order mark. */
  text: string;
  /** Set if the file did not say what its encoding is. Whoever sent it can then check the word that this quotes. */
  warning?: { line: number; message: string };
}

/**
 * Reads a file by its byte-order mark, else as UTF-8 if it is that, else in the `declared` encoding, else as
 * Windows-1252. There is no guessing from the content: in a program, too few letters show the language.
 */
export function decodeTextFile(bytes: Buffer, declared = ""): FileText {
  const format = describeFormat(bytes);
  if (format) throw new NotTextError(`is ${format}`);
  const known = getBOMEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : normalizeEncoding(declared));
  const text = legacyHookDecode(bytes, known ?? "windows-1252")
    // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS editors end a file with Ctrl-Z.
    .replace(/^\ufeff+|\x1a$/g, "")
    .replace(/\r*\n|\r/g, "\n");
  if (text.includes("\0"))
    throw new NotTextError("is not plain text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark");
  const lineAt = (index = 0): number => text.slice(0, index).split("\n").length;
  const unreadable = isUtf8(bytes) ? -1 : text.search(known ? "\ufffd" : NOT_WESTERN);
  if (unreadable !== -1)
    throw new NotTextError(`is not saved as UTF-8, and line ${lineAt(unreadable)} cannot be read`);
  if (known) return { text };
  // Most Windows encodings agree on quotes and dashes, so a letter shows better whether this one is right.
  const word = /\S{0,20}[^\P{L}A-Za-z]\S{0,20}/u.exec(text) ?? /\S{0,20}\P{ASCII}\S{0,20}/u.exec(text);
  const message = `The file is not UTF-8, so it was read as Windows-1252. If \`${word?.[0].replaceAll("`", "")}\` is not what you wrote, save it as UTF-8.`;
  return { text, warning: { line: lineAt(word?.index), message } };
}
