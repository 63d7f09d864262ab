import { afterAll, expect } from "vitest";
import type { CodeExercise, Exercise } from "../../src/course/model.js";
import { parseContent } from "../../src/course/parse.js";
import { Grader } from "../../src/grading/grader.js";
import type { Sandbox } from "../../src/sandbox/sandbox.js";
import { bundledCourse } from "./bundled-course.js";
import { sharedEmbedded } from "./embedded.js";

export const FENCE = "```";

export { bundledCourse };

export const bundledExercise = (id: string) => bundledCourse.exercise(id) as CodeExercise;

/** For a whole test file. Embedded by default, where a job takes milliseconds. */
export function graderOn(sandbox: Sandbox = sharedEmbedded): Grader {
  afterAll(() => sandbox.close());
  return new Grader(sandbox);
}

export const block = (language: string, code: string) => `${FENCE}${language}\n${code.trim()}\n${FENCE}`;

export function exerciseFrom(markdown: string): Exercise {
  const { item, problems } = parseContent(markdown, "sample.md");
  expect(problems).toEqual([]);
  return item as Exercise;
}

/** An exercise with one check for each transcript. */
export function exerciseChecking(transcripts: string[], { statement = "Solve it.", fields = "" } = {}) {
  const checks = transcripts.map((text, at) => `### Rule ${at + 1}\n\n${block("pycon", text)}`);
  const parts = [statement, "## Checks", ...checks, "## Solution", block("python", "pass")];
  return exerciseFrom(`---\n${fields}\n---\n${parts.join("\n\n")}`) as CodeExercise;
}
