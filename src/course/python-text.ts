// What can be told about Python code without running Python. It also works on code that does not compile.

/** Matches strings and comments. A triple-quoted string that is never closed matches to the end, and sets a group. */
export const STRING_OR_COMMENT =
  /"""(?:\\.|[^\\])*?(?:"""|($))|'''(?:\\.|[^\\])*?(?:'''|($))|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#[^\n]*/gs;

/** A top-level statement, with its decorators and the comments above it. */
export interface Statement {
  text: string;
  /** The class or function that it defines. */
  name?: string;
}

export function nonBlankLines(code: string): string[] {
  return code
    .split("\n")
    .map((line) => line.trimEnd())
    .filter(Boolean);
}

export function commentsOf(code: string): string[] {
  return (code.match(STRING_OR_COMMENT) ?? []).filter((match) => match.startsWith("#"));
}

/** Has the same lines as `code`. Comments are gone, and each string is a pair of brackets around its line breaks. */
export function withoutStringsAndComments(code: string): string {
  return code.replace(STRING_OR_COMMENT, (match) =>
    match.startsWith("#") ? "" : `(${match.replace(/[^\n]/g, "")})`,
  );
}

/** The names in `code` that are not attributes or being defined. Those in a string with braces count too. */
export function usedNames(code: string): string[] {
  const bare = code.replace(STRING_OR_COMMENT, (match) => (/^["'].*\{/s.test(match) ? match : " "));
  return bare.match(/(?<![.\p{L}\p{N}_]|\bdef )[\p{L}\p{N}_]+/gu) ?? [];
}

export const definedNames = (code: string): string[] =>
  topLevelStatements(code).flatMap(({ name }) => name ?? []);

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

export function topLevelStatements(code: string): Statement[] {
  const lines = code.split("\n");
  const starts: { index: number; name?: string }[] = [];
  let openBrackets = 0;
  let isContinued = false;
  let isDecorated = false;
  for (const [index, line] of withoutStringsAndComments(code).split("\n").entries()) {
    // A definition cannot stand inside brackets, so a bracket that was left open ends here.
    if (/^(?:class|def)\s/.test(line)) openBrackets = 0;
    if (openBrackets <= 0 && !isContinued && /^(?!(?:else|elif|except|finally)\b)\S/.test(line)) {
      if (!isDecorated) starts.push({ index: firstCommentAbove(lines, index) });
      const current = starts.at(-1);
      if (current) current.name = /^(?:class|def|async\s+def)\s+([\p{L}\p{N}_]+)/u.exec(line)?.[1];
      isDecorated = line.startsWith("@");
    }
    openBrackets += count(line, /[([{]/g) - count(line, /[)\]}]/g);
    isContinued = line.endsWith("\\");
  }
  if (starts[0]) starts[0].index = 0;
  else if (code.trim() !== "") starts.push({ index: 0 });
  return starts.map(({ index, name }, at) => {
    const text = lines.slice(index, starts[at + 1]?.index).join("\n");
    return { text: text.replace(/^\n+/, "").trimEnd(), name };
  });
}

function firstCommentAbove(lines: string[], index: number): number {
  let first = index;
  while (lines[first - 1]?.startsWith("#")) first--;
  return first;
}
