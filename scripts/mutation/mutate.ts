// Tests the exercises' checks: every small change to a model solution should fail them.
//   npm run mutate [-- FOLDER_OR_FILE...]
// The mutants run in this machine's Python (`python3`, or the one in PYTHON), outside any sandbox.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BUNDLED_CONTENT, loadFolders } from "../../src/course/load.js";
import { isCodeExercise } from "../../src/course/model.js";
import { wholeProgram } from "../../src/course/stages.js";
import { Grader } from "../../src/grading/grader.js";
import { withoutSearch } from "../../src/grading/without-search.js";
import { openLocalPython, PYTHON } from "./local-python.js";

const WANTED_SHARE = 0.95;

interface Mutant {
  code: string;
  line: number;
  kind: string;
  change: string;
}

const paths = process.argv.slice(2);
const bundled = loadFolders([BUNDLED_CONTENT]);
const { course, files } = paths.length > 0 ? loadFolders(paths, bundled.course.items) : bundled;
for (const { file, line, message } of files.flatMap(({ problems }) => problems))
  console.error(`left out  ${file}:${line}: ${message}`);
const exercises = files.flatMap(({ item }) => (item && isCodeExercise(item) ? item : []));
const mutantsOf: Mutant[][] = JSON.parse(
  execFileSync(PYTHON, [join(import.meta.dirname, "mutants.py")], {
    input: JSON.stringify(exercises.map(({ solution }) => solution.code)),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  }),
);

const sandbox = openLocalPython();
const grader = new Grader(withoutSearch(sandbox));
const tally = new Map<string, { rejected: number; all: number }>();
for (const [at, exercise] of exercises.entries()) {
  // If the solution itself failed here, every mutant would count as rejected.
  const control = await grader.grade(exercise, wholeProgram(course, exercise, exercise.solution.code));
  if (control.failure) throw new Error(`The solution of ${exercise.id} fails: ${control.failure.summary}`);
  for (const { code, line, kind, change } of mutantsOf[at] ?? []) {
    const { verdict } = await grader.grade(exercise, wholeProgram(course, exercise, code));
    if (verdict === "passed") console.log(`survived  ${exercise.id}, line ${line}: ${change}`);
    for (const key of ["all", kind]) {
      const { rejected, all } = tally.get(key) ?? { rejected: 0, all: 0 };
      tally.set(key, { rejected: rejected + Number(verdict !== "passed"), all: all + 1 });
    }
  }
}
await sandbox.close();

console.log(`\nMutants of ${exercises.length} model solutions that the checks reject:`);
for (const [kind, { rejected, all }] of tally)
  console.log(`  ${kind}: ${rejected} of ${all} (${((100 * rejected) / all).toFixed(1)}%)`);
const total = tally.get("all");
process.exitCode = total && total.rejected >= WANTED_SHARE * total.all ? 0 : 1;
