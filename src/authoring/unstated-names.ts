import type { Course } from "../course/course.js";
import { type CodeExercise, type ContentItem, isCodeExercise, type Problem } from "../course/model.js";
import { programCheckOf } from "../course/program-checks.js";
import { withoutStringsAndComments } from "../course/python-text.js";
import { wholeProgram } from "../course/stages.js";

const NAME = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** A class, a function, an attribute that is assigned, or a variable at the top level. */
const DEFINED = new RegExp(
  String.raw`(?<=\b(?:class|def) +)${NAME.source}|(?<=\.|^(?: {4})?)${NAME.source}(?= *(?::[^=\n]+$|(?::[^=\n]+)?=[^=]))`,
  "gmu",
);
/** The parameters of the functions in a program, as one text for each function. */
const PARAMETERS = /(?<=\bdef +\w+ *\()[^)]*/g;
const KEYWORD_ARGUMENT = new RegExp(String.raw`(?<=[(,]\s{0,40})${NAME.source}(?==[^=])`, "gu");
const ATTRIBUTE = new RegExp(String.raw`(?<=\.)${NAME.source}`, "gu");
const TOP_LEVEL = new RegExp(`(?<=^(?:class|def) +)${NAME.source}|^${NAME.source}(?= *=[^=])`, "gmu");

/** Very long lines are left out, because the patterns above would take seconds on them. */
const plainCode = (code: string): string => withoutStringsAndComments(code).replace(/^.{200,}$/gm, "");

const namesIn = (text: string, pattern = NAME): string[] => text.match(pattern) ?? [];

/** All that a member is shown before they answer. */
function shownText({ statement, starter, givenCode, checks }: CodeExercise): string {
  const examples = checks.filter(({ hidden }) => !hidden).map(({ transcript }) => transcript);
  return [statement, starter.code, givenCode?.code ?? "", ...examples].join("\n");
}

/**
 * Warns of each name that a hidden check takes from the solution, and that the member is never told. Right
 * code with another name would fail that check. This reads the code as text, so it can be wrong.
 */
export function unstatedNameWarnings(item: ContentItem, course: Course): Problem[] {
  if (!isCodeExercise(item)) return [];
  const known = new Set(namesIn([...course.earlierStages(item), item].map(shownText).join("\n")));
  const solution = plainCode(wholeProgram(course, item, item.solution.code));
  const topLevel = new Set(namesIn(solution, TOP_LEVEL));
  const defined = new Set(namesIn(solution, DEFINED));
  const parameters = new Set([...namesIn(namesIn(solution, PARAMETERS).join()), ...defined]);
  const warnings: Problem[] = [];
  for (const { name: checkName, steps } of item.checks.filter((check) => !programCheckOf(check))) {
    const checkCode = plainCode([item.setup, ...steps.map(({ source }) => source)].join("\n"));
    const own = new Set(namesIn(checkCode, DEFINED));
    for (const { source, line } of steps) {
      const code = plainCode(source);
      const taken = [
        ...namesIn(code).filter((name) => topLevel.has(name)),
        ...namesIn(code, ATTRIBUTE).filter((name) => defined.has(name)),
        ...namesIn(code, KEYWORD_ARGUMENT).filter((name) => parameters.has(name)),
      ];
      for (const name of taken) {
        if (known.has(name) || own.has(name) || /^__.+__$/.test(name)) continue;
        // Each name gets one warning.
        known.add(name);
        warnings.push({
          file: item.file,
          line,
          message: `The check "${checkName}" uses \`${name}\`, which the statement never names. Name it there, or right answers may fail.`,
        });
      }
    }
  }
  return warnings;
}
