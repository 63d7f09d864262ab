// The kinds `write` and `fix`.
import { ExerciseSections } from "../exercise-sections.js";
import type { FrontMatter } from "../front-matter.js";
import type { MarkdownFile } from "../markdown.js";
import type { CodeExercise, TestSuite } from "../model.js";
import type { ExerciseSource } from "./parser.js";
import {
  CHECK_SECTIONS,
  parseCheckSet,
  parseSolution,
  parseWrongVersions,
  requireChecks,
} from "./shared-sections.js";

const SECTIONS = [
  "Starter",
  ...CHECK_SECTIONS,
  "Tests",
  "Solution",
  "Second solution",
  "Wrong versions",
] as const;

type Sections = ExerciseSections<(typeof SECTIONS)[number]>;

export function parseCodeExercise(source: ExerciseSource): CodeExercise | undefined {
  const { head, fields, nodes, file } = source;
  const kind = fields.kind === "fix" ? "fix" : "write";
  const sections: Sections = new ExerciseSections(nodes, SECTIONS, file);
  const starter = sections.program(kind === "fix" ? sections.require("Starter") : sections.get("Starter"));
  const solved = parseSolution(sections, file);
  const checkSet = parseCheckSet(sections, source);
  const tests = parseTests(sections, fields, file);
  if (tests && checkSet.checks.length > 0)
    file.problem(1, "An exercise has either checks or `## Tests`. Remove one of them.");
  if (!sections.get("Tests")) requireChecks(checkSet, sections, file);
  if (fields.changes && !fields.continues) file.problem(1, "`changes` needs `continues` as well. Add it.");
  if (!solved) return undefined;
  return {
    ...head,
    ...solved,
    ...checkSet,
    kind,
    ...sections.texts(),
    continues: fields.continues,
    changes: fields.changes ?? [],
    starter: starter ?? { code: "", line: 1 },
    secondSolution: sections.program(sections.get("Second solution")),
    wrongVersions: parseWrongVersions(sections, solved.solution.code, file),
    tests,
  };
}

function parseTests(sections: Sections, { module }: FrontMatter, file: MarkdownFile): TestSuite | undefined {
  const section = sections.get("Tests");
  if (!section) return undefined;
  if (!module)
    return file.problem(
      section.line,
      "Tests import the member's code: name it with `module:` in the front matter.",
    );
  const files = sections.parts("Tests").map((part, index, parts) => {
    const name = part.title.replaceAll("`", "");
    if (!/^\w[\w-]*\.\w+$/.test(name))
      file.problem(part.line, "Head each test file with its name, such as `### stack_test.py`.");
    if (name === `${module}.py`)
      file.problem(part.line, `\`${name}\` is the member's code. Give this file another name.`);
    if (parts.slice(0, index).some(({ title }) => title === part.title))
      file.problem(part.line, "An earlier test file has this name. Rename one of them.");
    return { name, code: "", line: part.line, ...sections.program(part) };
  });
  const setup = sections.get("Setup");
  if (setup) file.problem(setup.line, "`## Setup` is for checks. Put helpers in a file under `## Tests`.");
  if (files.length === 0)
    file.problem(
      section.line,
      "There are no test files. Add one under a heading such as `### stack_test.py`.",
    );
  return { module, files };
}
