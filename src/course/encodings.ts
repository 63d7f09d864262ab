import { createRequire } from "node:module";
import { normalizeEncoding } from "@exodus/bytes/encoding.js";

/** These are Python's names for the encodings that the web's standard knows by another. */
const LABELS = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["cp874", "windows-874"],
  ["latin-2", "latin2"],
  ["mac-roman", "macintosh"],
  ["mac-cyrillic", "x-mac-cyrillic"],
]);

/** The web standard's name for an encoding, or null if it has none. */
export function standardEncoding(name: string): string | null {
  const label = name.toLowerCase().replaceAll("_", "-");
  return normalizeEncoding(LABELS.get(label) ?? label);
}

const WESTERN = "Windows-1252";
/** What Windows saves as "ANSI", in each of its languages but Vietnamese. */
const WINDOWS_ENCODINGS = [
  ...["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"],
  ...["cp874", "cp932", "cp949", "big5", "gb18030"],
];
/**
 * Windows-1252 wins if its score is within this margin of the best. The best score alone misreads many Western files
 * that have a single accented word. docs/architecture.md has the measurement.
 */
const MARGIN = 0.05;

/** The likeliest encoding of a file that is not Unicode and declares none. */
export function detectEncoding(bytes: Buffer): string {
  // The detector's tables take 60 MB, and most servers never need them.
  const { chardet }: typeof import("jschardet") = createRequire(import.meta.url)("jschardet");
  // The other lines are mostly Python, which the detector would score as English.
  const lines = bytes
    .toString("latin1")
    .split(/[\r\n]/)
    .filter((line) => /\P{ASCII}/u.test(line));
  const ranked = chardet.detectAll(Buffer.from(lines.join(" "), "latin1"), {
    includeEncodings: WINDOWS_ENCODINGS,
    ignoreThreshold: true,
    maxBytes: 8192,
  });
  const [best] = ranked;
  if (!best?.encoding) return WESTERN;
  const western = ranked.find(({ encoding }) => encoding === WESTERN);
  return western && best.confidence - western.confidence <= MARGIN ? WESTERN : best.encoding;
}
