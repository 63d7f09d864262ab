import type { Course } from "../../../src/course/course.js";
import { type CodeExercise, isCodeExercise } from "../../../src/course/model.js";
import { wholeProgram } from "../../../src/course/stages.js";
import type { Grader } from "../../../src/grading/grader.js";
import type { RunResult, Verdict } from "../../../src/grading/results.js";

/** One piece of the course's code, and what the grader made of it. */
export interface Sample extends Pick<Verdict, "diagnoses" | "code"> {
  name: string;
  /** The mistakes that the course says it shows. */
  labels: string[];
  failed: boolean;
  /** The line that raised, if the failure that is shown is an exception. */
  raisedAt?: number;
}

/** Slips in one line, which leave the rest of a solution correct. */
const UNRELATED_FAULTS: [RegExp, string][] = [
  [/ == /g, " != "],
  [/ != /g, " == "],
  [/ <=? /g, " > "],
  [/ >=? /g, " < "],
  [/ \+(=?) /g, " -$1 "],
  [/ -(=?) /g, " +$1 "],
  [/ [*/](=?) /g, " +$1 "],
  [/ not /g, " "],
  [/ and /g, " or "],
  [/(?<!kw_only=)\bTrue\b/g, "False"],
  [/\bFalse\b/g, "True"],
  [/(?<=[ (])(\d+)\b/g, "1$1"],
  [/\.(?:lower|title|strip)\(\)/g, ".upper()"],
  [/(?<=^ +)raise /gm, "_ = "],
];

function* withOneFault(code: string): Generator<{ change: string; code: string }> {
  for (const [pattern, replacement] of UNRELATED_FAULTS) {
    for (const { 0: found, 1: kept = "", index } of code.matchAll(pattern)) {
      const line = code.slice(0, index).split("\n").length;
      const changed =
        code.slice(0, index) + replacement.replace("$1", kept) + code.slice(index + found.length);
      yield { change: changed.split("\n")[line - 1]?.trim() ?? "", code: changed };
    }
  }
}

const sampleOf = (name: string, labels: string[], result: Verdict | RunResult): Sample => {
  return {
    name,
    labels,
    failed: result.failure !== undefined,
    raisedAt: result.failure?.error?.frames.at(-1)?.line,
    diagnoses: result.diagnoses,
    code: result.code,
  };
};

const solutionsOf = ({ solution, secondSolution }: CodeExercise) => [solution, secondSolution ?? []].flat();

export const isNamedFirst = ({ labels, diagnoses }: Sample): boolean =>
  labels.includes(diagnoses[0]?.id ?? "");

/**
 * For a spoiled solution, whose name ends with the line that was changed: whether a diagnosis points at another
 * line. The line that raised does not count, since a diagnosis there explains the exception that the member sees.
 */
export const blamesCorrectCode = ({ name, code, diagnoses, raisedAt }: Sample): boolean =>
  diagnoses.some(
    ({ line }) => line !== raisedAt && !name.endsWith(`: ${code.split("\n")[line - 1]?.trim()}`),
  );

/** Runs a course's code through the grader, to see what is diagnosed. */
export class Survey {
  readonly #exercises: CodeExercise[];

  constructor(
    private readonly course: Course,
    private readonly grader: Grader,
  ) {
    this.#exercises = course.exercises.filter(isCodeExercise);
  }

  wrongVersions(which: "labelled" | "unlabelled"): Promise<Sample[]> {
    return this.#grade(({ wrongVersions }) =>
      wrongVersions.filter(({ mistake }) => (mistake ? "labelled" : "unlabelled") === which),
    );
  }

  solutions(): Promise<Sample[]> {
    return this.#grade((exercise) => solutionsOf(exercise).map(({ code }) => ({ name: "solution", code })));
  }

  /** A pass never has a diagnosis, so this is the test of whether correct code is blamed when something fails. */
  async spoiledSolutions(mostOfEach = Number.POSITIVE_INFINITY, { searches = true } = {}): Promise<Sample[]> {
    const samples = await this.#grade(
      (exercise) =>
        solutionsOf(exercise)
          .flatMap(({ code }) => [...withOneFault(code)])
          .slice(0, mostOfEach)
          .map(({ change, code }) => ({ name: change, code })),
      searches,
    );
    return samples.filter(({ failed }) => failed);
  }

  async pages(): Promise<Sample[]> {
    const samples: Sample[] = [];
    for (const lesson of this.course.lessons) {
      for (const { id, code, teaches } of lesson.pages) {
        if (code) samples.push(sampleOf(`${lesson.id}: ${id}`, teaches, await this.grader.run(code)));
      }
    }
    return samples;
  }

  async #grade(
    versionsOf: (exercise: CodeExercise) => { name: string; code: string; mistake?: string }[],
    searches = true,
  ): Promise<Sample[]> {
    const samples: Sample[] = [];
    for (const exercise of this.#exercises) {
      for (const { name, code, mistake } of versionsOf(exercise)) {
        const program = wholeProgram(this.course, exercise, code);
        const first = await this.grader.grade(exercise, program, searches ? { searchesIn: this.course } : {});
        const verdict = (await first.later) ?? first;
        samples.push(sampleOf(`${exercise.id}: ${name}`, mistake ? [mistake] : [], verdict));
      }
    }
    return samples;
  }
}
