// The kind `test`: the member writes tests, which must accept the right versions and catch the wrong ones.
import { ExerciseSections } from "../exercise-sections.js";
import type { TestExercise } from "../model.js";
import { commentsOf } from "../python-text.js";
import type { ExerciseSource } from "./parser.js";
import { parseSolution, parseWrongVersions } from "./shared-sections.js";

const SECTIONS = ["Starter", "Right versions", "Wrong versions", "Solution", "Second solution"] as const;
// Each version takes a container of its own for every submission.
const MOST_RIGHT_VERSIONS = 3;
const MOST_WRONG_VERSIONS = 8;

export function parseTest({ head, fields, nodes, file }: ExerciseSource): TestExercise | undefined {
  const sections = new ExerciseSections(nodes, SECTIONS, file);
  const [right, wrong] = [sections.require("Right versions"), sections.require("Wrong versions")];
  const solved = parseSolution(sections, file);
  const [first, ...others] = sections.parts("Right versions").flatMap((part) => sections.program(part) ?? []);
  if (right && (!first || others.length >= MOST_RIGHT_VERSIONS))
    file.problem(right.line, `Give 1 to ${MOST_RIGHT_VERSIONS} right versions, each in a code block.`);
  if (!first || !wrong || !solved) return undefined;

  const parts = sections.parts("Wrong versions");
  if (parts.length === 0 || parts.length > MOST_WRONG_VERSIONS)
    file.problem(wrong.line, `Give 1 to ${MOST_WRONG_VERSIONS} wrong versions; there are ${parts.length}.`);
  for (const part of parts.filter(({ title }) => title === ""))
    file.problem(
      part.line,
      "Say in a `###` heading what this version does wrong. A member whose tests miss it reads that.",
    );
  const wrongVersions = parseWrongVersions(sections, first.code, file);
  const sharedComments = commentsOf(first.code);
  for (const { code, line } of wrongVersions) {
    if (commentsOf(code).some((comment) => !sharedComments.includes(comment)))
      file.problem(
        line,
        "A test could read this version's comment, and so tell it from a right one. Remove the comment.",
      );
  }
  return {
    ...head,
    ...solved,
    kind: "test",
    ...sections.texts(),
    starter: sections.program(sections.get("Starter")) ?? { code: "", line: 1 },
    secondSolution: sections.program(sections.get("Second solution")),
    rightVersions: [first, ...others],
    wrongVersions,
    module: fields.module,
    fakeTime: fields.fake_time ?? false,
  };
}
