import { randomInt } from "node:crypto";
import { hasChecks, testsOf } from "../course/model.js";
import { asTyped } from "../course/program-checks.js";
import type { Passage } from "../course/task.js";
import type { Picture } from "../diagram/painter.js";
import type { ProgramOrCheck } from "../grading/jobs.js";
import type { RunResult } from "../grading/results.js";
import type { Trace } from "../grading/trace.js";
import { MemberError } from "../member-error.js";
import type { SavedProgram } from "../store/plain-tables.js";
import type { Member } from "../study/study.js";
import { type AskedAbout, requireAskedAbout } from "./asked-about.js";
import { requireAttempt, requireExercise } from "./errors.js";
import type { Parts } from "./parts.js";
import type { Waiting } from "./types.js";

export interface Program {
  code: string;
  /** The answers to `input()` so far. */
  input?: string[];
  /** Send a run's seed again with the next line of input, so that the program draws the same random numbers. */
  seed?: number;
  /** The exercise whose given code runs first. */
  exerciseId?: string;
}

export interface OpenProgram extends Program {
  title: string;
  input: string[];
  /** The prose of the lesson's page, if the program is a page's. */
  passages: Passage[];
}

export interface RunRequest extends Program {
  /** Lines to evaluate after the program, oldest first. */
  evaluate?: string[];
  /** If set, a program that asks for more input meets the end of the file. Otherwise it waits. */
  endsInput?: boolean;
  /** False for another member's code. Only mistakes in their own come back in a member's reviews. */
  isOwn?: boolean;
}

/** `seed` is absent if the input was ended. */
export type Run = RunResult & { seed?: number };

/** Only the front end knows whether the id came from a post in which the program's owner shared it. */
interface SavedRun {
  programId: string;
  isShared?: boolean;
}

/** A program, a saved program, or the failed check of the member's own attempt or of one that was asked about. */
export type Runnable = Program | { programId: string } | { attemptId: string } | AskedAbout;

/** Running any code, and looking at how it runs. Nothing here is an attempt. */
export class Programs {
  constructor(private readonly parts: Parts) {}

  open(who: Member, source: SavedRun | { lessonId: string; pageId: string }): OpenProgram {
    const { study } = this.parts;
    if ("programId" in source) {
      const saved = this.#saved(who, source);
      if (!saved) throw new MemberError("I no longer have that code. `/run` opens an empty form.");
      const input = saved.stdin === "" ? [] : saved.stdin.replace(/\n$/, "").split("\n");
      return {
        title: "Run Python",
        code: saved.code,
        input,
        seed: saved.seed ?? undefined,
        exerciseId: saved.exerciseId ?? undefined,
        passages: [],
      };
    }
    const page = study.courseOf(who.serverId).page(source.lessonId, source.pageId);
    if (!page) throw new MemberError("That page is no longer in the course. `/lesson` shows what it has.");
    return {
      title: page.title,
      code: page.code ?? "",
      input: [],
      passages: [page.before, page.after].filter(Boolean),
    };
  }

  /** Undefined unless it is the member's own, and is still kept. */
  savedCode(who: Member, programId: string): string | undefined {
    return this.#saved(who, { programId })?.code;
  }

  /** Returns the program's id. */
  save(who: Member, { code, input = [], seed, exerciseId }: Program): string {
    return this.parts.study.programs.save(who, { code, stdin: asTyped(input), seed, exerciseId });
  }

  async run(who: Member, request: RunRequest, waiting: Waiting = {}): Promise<Run> {
    const { study, grader, limits } = this.parts;
    const { code, input = [], seed = randomInt(2 ** 31), evaluate, endsInput, isOwn = true } = request;
    if (code.trim() === "")
      throw new MemberError("There was no code to run. Type or paste some, or attach a file.");
    const typed = endsInput ? asTyped(input) : { lines: input, seed, evaluate };
    const given = this.#givenCode(who, request);
    const goesOn = request.seed !== undefined && input.length + (evaluate?.length ?? 0) > 0;
    const job = () => grader.run(code, typed, { ...waiting, given });
    const result = await limits.run(who.userId, job, goesOn ? "lines" : "programs");
    const mistakeIds = result.diagnoses.map(({ id }) => id);
    if (isOwn && mistakeIds.length > 0 && !this.#isInLesson(who, code))
      study.review.noteMistakes(who, mistakeIds);
    return { ...result, seed: endsInput ? undefined : seed };
  }

  /** The objects as they are at the end of the run. */
  async draw(
    who: Member,
    runnable: Runnable,
    waiting: Waiting = {},
  ): Promise<{ picture: Picture; check?: string }> {
    const request = this.#request(who, runnable);
    const picture = await this.parts.limits.run(who.userId, () => this.parts.grader.draw(request, waiting));
    return { picture, check: request.check?.name };
  }

  /** Records the run in one job, and keeps the recording for `recording` and `stepPicture`. */
  async trace(
    who: Member,
    runnable: Runnable,
    waiting: Waiting = {},
  ): Promise<{ traceId: string; trace: Trace }> {
    const { study, grader, limits } = this.parts;
    const request = this.#request(who, runnable);
    const trace = await limits.run(who.userId, () => grader.trace(request, waiting));
    return { traceId: study.programs.saveTrace(who, trace), trace };
  }

  recording(who: Member, traceId: string): Trace {
    const trace = this.parts.study.programs.trace(who, traceId);
    if (!trace) throw new MemberError("I no longer have that recording. Press Step through again.");
    return trace;
  }

  /** Runs no code. Undefined if there are no objects at that step. */
  stepPicture(who: Member, traceId: string, index: number): Promise<Picture | undefined> {
    return this.parts.grader.drawStep(this.recording(who, traceId), index);
  }

  #saved(who: Member, { programId, isShared }: SavedRun): SavedProgram | undefined {
    const saved = this.parts.study.programs.get(who.serverId, programId);
    return isShared || saved?.userId === who.userId ? saved : undefined;
  }

  #givenCode({ serverId }: Member, { exerciseId }: Program): string | undefined {
    const exercise = exerciseId && this.parts.study.courseOf(serverId).exercise(exerciseId);
    return exercise && hasChecks(exercise) ? exercise.givenCode?.code : undefined;
  }

  /** A lesson's wrong example is not the member's mistake. */
  #isInLesson({ serverId }: Member, code: string): boolean {
    const { lessons } = this.parts.study.content.libraryOf(serverId);
    return lessons.some(({ pages }) => pages.some((page) => page.code?.trim() === code.trim()));
  }

  #request(who: Member, runnable: Runnable): ProgramOrCheck {
    if ("code" in runnable) {
      const { code, input = [], seed = 0 } = runnable;
      return { code, stdin: { lines: input, seed }, given: this.#givenCode(who, runnable) };
    }
    if ("programId" in runnable) {
      const program = this.open(who, runnable);
      const { code, input, seed } = program;
      return {
        code,
        stdin: seed === undefined ? asTyped(input) : { lines: input, seed },
        given: this.#givenCode(who, program),
      };
    }
    const { study } = this.parts;
    const attempt =
      "requestId" in runnable
        ? requireAskedAbout(study, who, runnable).attempt
        : requireAttempt(study, who, runnable.attemptId);
    const exercise = requireExercise(study.courseOf(who.serverId), attempt.exerciseId);
    const name = attempt.failedCheck;
    if (
      !name ||
      !hasChecks(exercise) ||
      !(testsOf(exercise) || exercise.checks.some((check) => check.name === name))
    )
      throw new MemberError("That exercise has changed since. Submit again, and try from the new verdict.");
    return { code: attempt.code, check: { exercise, name }, opensAtLine: attempt.originLine ?? undefined };
  }
}
