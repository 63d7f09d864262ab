// The job that reads an answer which has passed, and finds the flaws in its design.
import { z } from "zod";
import type { Course } from "../course/course.js";
import { NOTE_IDS, type NoteId, noteWording } from "../course/design-notes.js";
import type { CodeExercise } from "../course/model.js";
import { withoutStringsAndComments } from "../course/python-text.js";
import { wholeProgram } from "../course/stages.js";
import type { Job } from "../sandbox/job.js";
import type { JobResult } from "../sandbox/sandbox.js";
import { gapsSchema } from "./diagnoses/findings.js";
import { fillWording } from "./diagnoses/wording.js";
import { eventsOf } from "./report.js";
import type { Sentence } from "./results.js";

export interface DesignNote {
  id: NoteId;
  line: number;
  message: Sentence;
}

const noteSchema = z.object({
  event: z.literal("design-note"),
  id: z.enum(NOTE_IDS),
  form: z.string().max(40),
  line: z.int().positive(),
  names: gapsSchema,
});

const endSchema = z.object({ event: z.literal("reviewed") });

/** The code in its statement, its starter and its checks. Prose, comments and the strings in checks prescribe no names. */
function prescribedCode({ statement, starter, givenCode, setup, checks, tests }: CodeExercise): string[] {
  return [
    ...(statement.match(/`[^`]+`/g) ?? []),
    starter.code.replace(/#.*/g, ""),
    givenCode?.code ?? "",
    setup,
    ...checks.flatMap(({ steps }) => steps.map(({ source }) => withoutStringsAndComments(source))),
    ...(tests?.files.map(({ code }) => code) ?? []),
  ];
}

export function designJob(course: Course, exercise: CodeExercise, code: string): Job {
  const { starter, solution, secondSolution } = exercise;
  const stages = [...course.earlierStages(exercise), exercise];
  return {
    kind: "design-notes",
    code,
    task: stages.flatMap(prescribedCode).join("\n"),
    solution: wholeProgram(course, exercise, solution.code),
    examples: [starter, secondSolution ?? []].flat().map((each) => wholeProgram(course, exercise, each.code)),
  };
}

/** Undefined if the job did not get to its end, because then a missing note proves nothing. */
export function readDesignNotes(result: JobResult): DesignNote[] | undefined {
  if (eventsOf(result, endSchema).length === 0) return undefined;
  return eventsOf(result, noteSchema).flatMap(({ id, form, line, names }) => {
    const message = fillWording(noteWording(id), form, line, names);
    return message ? { id, line, message } : [];
  });
}
