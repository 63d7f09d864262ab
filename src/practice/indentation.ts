// Some keyboards and apps drop every leading space. Where a block ends is then a guess, which the member confirms.
import { withoutStringsAndComments } from "../course/python-text.js";

const INDENT = "    ";
// A phone's keyboard starts a line with a capital, so these ignore case.
const OPENER = /^(?:async\s+)?(class|def|if|elif|else|for|while|try|except|finally|with|match|case)\b.*:$/is;
const LEAVES_BLOCK = /^(?:return|raise|break|continue|pass)\b/i;
const METHOD = /^(?:async\s+)?def\s+\w+\s*\(\s*(?:self|cls)\b|^@(?:staticmethod|classmethod)/im;

/** The blocks that each of these keywords can continue. */
const CONTINUES: Record<string, string[]> = {
  elif: ["if", "elif"],
  else: ["if", "elif", "except"],
  except: ["try", "except"],
  finally: ["try", "except", "else"],
  case: ["case"],
};

interface Statement {
  lines: string[];
  /** Without its strings and comments. */
  bare: string;
  isAfterBlank: boolean;
}

interface Block {
  keyword: string;
  /** The names that it brings in: parameters, a loop's variables, and what its own lines assign. */
  names: string[];
  hasEnded?: boolean;
}

function statementsOf(code: string): Statement[] {
  const bareLines = withoutStringsAndComments(code).split("\n");
  const statements: Statement[] = [];
  let openBrackets = 0;
  let isAfterBlank = false;
  for (const [index, line] of code.split("\n").entries()) {
    const bare = bareLines[index]?.trim() ?? "";
    const last = statements.at(-1);
    if (last && openBrackets > 0) {
      last.lines.push(line);
      last.bare += bare;
    } else if (line.trim() !== "") statements.push({ lines: [line], bare, isAfterBlank });
    isAfterBlank = line.trim() === "";
    openBrackets += bare.replace(/[^([{]/g, "").length - bare.replace(/[^)\]}]/g, "").length;
  }
  return statements;
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/\w+/g) ?? [];

function blockOf({ bare }: Statement): Block | undefined {
  const keyword = OPENER.exec(bare)?.[1]?.toLowerCase();
  const names = /^for\b(.*?)\bin\b|^def\b.*?\((.*)\)/is.exec(bare)?.slice(1).join(" ");
  return keyword === undefined ? undefined : { keyword, names: wordsOf(names ?? "") };
}

/** How many of the `open` blocks the first of `rest` stays in. */
function depthOf(open: Block[], rest: Statement[]): number {
  // A decorator or a comment stands where the line after it does.
  const headAt = Math.max(
    0,
    rest.findIndex(({ bare }) => bare !== "" && !bare.startsWith("@")),
  );
  const [first, head] = [rest[0], rest[headAt]];
  if (!first || !head) return 0;
  const keyword = blockOf(head)?.keyword ?? "";
  const depthIn = (...keywords: string[]): number =>
    open.findLastIndex((block) => keywords.includes(block.keyword)) + 1;
  if (keyword === "class" || first.bare.startsWith("``") || /^if __name__/i.test(head.bare)) return 0;
  if (keyword === "def")
    return METHOD.test(
      rest
        .slice(0, headAt + 1)
        .map(({ bare }) => bare)
        .join("\n"),
    )
      ? depthIn("class")
      : 0;
  const continued = depthIn(...(CONTINUES[keyword] ?? []));
  if (continued > 0) return continued - 1;

  // The lines before an `else` or an `except` belong to the block that it continues.
  const nextBlock = rest.find((each, at) => blockOf(each) || (at > 0 && each.isAfterBlank));
  const awaited = depthIn(...(CONTINUES[(nextBlock && blockOf(nextBlock)?.keyword) ?? ""] ?? []));
  if (awaited > 0) return awaited;
  if (open.at(-1)?.keyword === "class" && /^\w+\s*:/.test(head.bare)) return open.length;

  const words = wordsOf(head.lines.join(" "));
  const uses = ({ names }: Block): boolean => names.some((name) => words.includes(name));
  const isReturn = /^(?:return|raise)\b/i.test(head.bare);
  const inFunction = depthIn("def");
  const outer = open[inFunction - 1];
  if (outer?.hasEnded || (first.isAfterBlank && !isReturn && !(outer && uses(outer)))) return 0;
  if (first.isAfterBlank || isReturn) return inFunction;
  // Most conditions guard one line, and a loop goes on for as long as its variable is used.
  const goesOn = (block: Block): boolean =>
    !block.hasEnded && (["class", "def", "while"].includes(block.keyword) || uses(block));
  return open.findLastIndex(goesOn) + 1;
}

/** Undefined unless the code has blocks and not one indented line. */
export function proposeIndentation(code: string): string | undefined {
  if (/^[^\S\n]+\S/m.test(code)) return undefined;
  const statements = statementsOf(code);
  if (!statements.slice(0, -1).some(blockOf)) return undefined;
  const open: Block[] = [];
  let keepsDepth = false;
  const indented = statements.map((statement, index) => {
    if (!keepsDepth) open.length = depthOf(open, statements.slice(index));
    const margin = INDENT.repeat(open.length);
    const innermost = open.at(-1);
    if (innermost && LEAVES_BLOCK.test(statement.bare)) innermost.hasEnded = true;
    innermost?.names.push(...wordsOf(/^[\w, ]+(?==[^=])/.exec(statement.bare)?.[0] ?? ""));
    const block = blockOf(statement);
    if (block) open.push(block);
    keepsDepth =
      block !== undefined || statement.bare.startsWith("@") || (keepsDepth && statement.bare === "");
    const isText = /"""|'''/.test(statement.lines.join());
    const lines = statement.lines.map(
      (line, at) => `${margin}${at === 0 || isText || /^[)\]}]/.test(line) ? "" : INDENT}${line}`,
    );
    return `${statement.isAfterBlank && index > 0 ? "\n" : ""}${lines.join("\n")}`;
  });
  return indented.join("\n");
}
