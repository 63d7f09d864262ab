import { decodeTextFile, describeFormat, type FileText, NotTextError } from "../course/text-file.js";
import { MemberError } from "../member-error.js";
import { LIMITS } from "../sandbox/limits.js";
import { looksLikeNotebook, readNotebook } from "./notebook.js";
import type { Repair } from "./results.js";

export class UnusableSubmissionError extends MemberError {}

export interface SentCode {
  code: string;
  /** Says so if the file's encoding was assumed. It is shown with the repairs of the code. */
  repairs: Repair[];
}

export const withFileRepairs = <T extends { repairs: Repair[] }>(result: T, repairs: Repair[]): T => ({
  ...result,
  repairs: [...repairs, ...result.repairs],
});

/** A notebook holds its outputs and pictures too, so the file may be far larger than the code in it. */
export const MAX_FILE_BYTES = 5 * 2 ** 20;

const WHAT_TO_SEND = "Send the code itself, as a `.py` file or pasted as text.";
const TOO_MUCH_CODE = `is larger than ${LIMITS.submissionBytes / 1024} KiB. Send only the code that the exercise needs.`;

const KINDS_BY_NAME: [RegExp, string][] = [
  [/\.(png|jpe?g|gif|webp|heic|bmp)$/i, "an image"],
  [/\.(mp4|mov|webm|mkv)$/i, "a video"],
  [/\.docx?$/i, "a Word document"],
  [/\.pdf$/i, "a PDF document"],
  [/\.(odt|pages|rtf|pptx?|xlsx?)$/i, "an office document"],
  [/\.zip$/i, "a zip archive"],
  [/\.(rar|7z|tar|t?gz)$/i, "a compressed archive"],
];

/** Python reads this comment in a file's first two lines (PEP 263). */
const CODING_COMMENT = /^(?:[ \t]*(?:#.*)?\r?\n)?[ \t]*#.*?coding[:=][ \t]*([-\w.]+)/;
/** These are Python's names for the encodings that the web's standard knows by another. */
const ENCODING_LABELS = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["cp874", "windows-874"],
  ["latin-2", "latin2"],
  ["mac-roman", "macintosh"],
  ["mac-cyrillic", "x-mac-cyrillic"],
]);

const unusable = (fileName: string, problem: string): UnusableSubmissionError =>
  new UnusableSubmissionError(`\`${fileName.replaceAll("`", "'")}\` ${problem}`);

/** Throws an `UnusableSubmissionError` if the name and the size show that the file is not worth fetching. */
export function checkFileSize(fileName: string, size: number): void {
  if (size <= LIMITS.submissionBytes) return;
  const kind = KINDS_BY_NAME.find(([pattern]) => pattern.test(fileName))?.[1];
  if (kind) throw unusable(fileName, `is ${kind}. ${WHAT_TO_SEND}`);
  if (size <= MAX_FILE_BYTES && !/\.py$/i.test(fileName)) return;
  const tooLargeNotebook = `is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB. Clear the notebook's outputs, and send it again.`;
  throw unusable(fileName, /\.ipynb$/i.test(fileName) ? tooLargeNotebook : TOO_MUCH_CODE);
}

/** The code in a file. Throws an `UnusableSubmissionError` that says what the file is, and what to send. */
export function decodeSubmission(fileName: string, bytes: Buffer): SentCode {
  const format = describeFormat(bytes);
  if (format) throw unusable(fileName, `is ${format}. ${WHAT_TO_SEND}`);
  checkFileSize(fileName, bytes.length);
  const { text, warning } = decodeText(fileName, bytes);
  let code = text;
  // A member may have saved plain code under a notebook's name, or a notebook under another name.
  if (
    /\.ipynb$/i.test(fileName) ? /^\s*\{/.test(code) : looksLikeNotebook(code) && code.includes('"cell_type"')
  ) {
    const notebook = readNotebook(code);
    if ("problem" in notebook) throw unusable(fileName, `${notebook.problem}. ${WHAT_TO_SEND}`);
    code = notebook.code;
  }
  if (Math.min(bytes.length, Buffer.byteLength(code)) > LIMITS.submissionBytes)
    throw unusable(fileName, TOO_MUCH_CODE);
  if (code.trim() === "") throw unusable(fileName, "is empty. Save your code in it, and send it again.");
  return { code, repairs: warning ? [{ id: "windows-1252", message: warning.message }] : [] };
}

function decodeText(fileName: string, bytes: Buffer): FileText {
  try {
    return decodeTextFile(bytes, declaredEncoding(bytes));
  } catch (error) {
    if (!(error instanceof NotTextError)) throw error;
    throw unusable(
      fileName,
      `${error.message}. Save your code as a \`.py\` file in UTF-8, or paste it as text.`,
    );
  }
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const name = CODING_COMMENT.exec(bytes.toString("latin1", 0, 1000))?.[1]
    ?.toLowerCase()
    .replaceAll("_", "-");
  // The comment matters only for a file that is not UTF-8, and one that names Unicode is then out of date.
  return !name || name.startsWith("utf") ? undefined : (ENCODING_LABELS.get(name) ?? name);
}
