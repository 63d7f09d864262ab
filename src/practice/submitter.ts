import { taskOf } from "../course/kinds/index.js";
import { type Exercise, hasChecks, isCodeExercise, takesTypedCode } from "../course/model.js";
import { openingLine } from "../grading/opening-line.js";
import type { Repair, Verdict } from "../grading/results.js";
import { withFileRepairs } from "../grading/submission-file.js";
import { MemberError } from "../member-error.js";
import { SandboxUnavailableError } from "../sandbox/sandbox.js";
import { keyOf } from "../store/queries/scope.js";
import type { PendingSubmission } from "../store/queries/submissions.js";
import { newId } from "../study/ids.js";
import type { Member } from "../study/study.js";
import type { SubmissionResult } from "../study/submissions.js";
import { withDesignRemarks } from "./design-remarks.js";
import { isPart } from "./drafts.js";
import { requireExercise } from "./errors.js";
import { feedbackOn } from "./feedback.js";
import type { Parts } from "./parts.js";
import { PendingAnswers } from "./pending-answers.js";
import type {
  Answer,
  Dropped,
  Graded,
  NotGraded,
  Recorded,
  Reward,
  SubmitOptions,
  SubmitResult,
  Waiting,
} from "./types.js";

const FAILURES_BEFORE_A_HINT = 3;

const DROPPED: Dropped = { outcome: "dropped", wasErased: false };
const ERASED: Dropped = { outcome: "dropped", wasErased: true };

/** Takes an answer to its verdict. The answer is stored while it is graded, so a crash cannot lose it. */
export class Submitter {
  readonly pending: PendingAnswers;

  constructor(private readonly parts: Parts) {
    this.pending = new PendingAnswers(parts);
  }

  async submit(who: Member, sent: Answer, options: SubmitOptions): Promise<SubmitResult> {
    const { study, drafts, limits } = this.parts;
    const { answer, exerciseId, id = newId() } = sent;
    if (this.pending.isKnown(id)) return DROPPED;
    const pending: PendingSubmission = {
      ...keyOf(who),
      interactionId: id,
      exerciseId,
      sentAt: study.clock.now(),
      replyTo: sent.replyTo ?? "",
      scope: sent.scope,
      draftVersion: sent.draftVersion ?? drafts.version(who, exerciseId),
      ...(typeof answer === "string"
        ? { code: answer }
        : { code: "", file: { name: answer.name, url: answer.url, size: answer.size } }),
    };
    let stored: Promise<unknown> = Promise.resolve();
    try {
      const exercise = requireExercise(study.courseOf(who.serverId), exerciseId);
      if (!pending.file && pending.code.trim() === "")
        throw new MemberError("That was empty. Type or paste your answer, and send it again.");
      const downloaded = this.#download(pending);
      stored = this.pending.add(pending, exercise, downloaded, options);
      const fileRepairs = await downloaded;

      const { input, shareAfterWrongAnswer } = taskOf(exercise);
      const gradeAndRecord = async (): Promise<SubmitResult> => {
        const [verdict] = await Promise.all([
          this.#grade(pending, exercise, { onQueued: options.onQueued }),
          stored,
        ]);
        return this.#record(pending, exercise, withFileRepairs(verdict, fileRepairs));
      };
      const run = () => (input.type === "option" ? gradeAndRecord() : limits.run(who.userId, gradeAndRecord));
      if (shareAfterWrongAnswer === 1) return await run();
      // The first answer decides the points, even if the front end is slower with it than with a second.
      return await limits.inOrder(who.userId, async () => {
        await stored;
        if ((await options.canShowVerdict?.()) ?? true) return run();
        this.pending.abandon(id);
        return DROPPED;
      });
    } catch (error) {
      await stored.catch(() => {});
      return this.#notGraded(pending, error);
    }
  }

  /** Finishes an answer that a crash or a restart interrupted. */
  async resume(pending: PendingSubmission): Promise<SubmitResult | Recorded> {
    const recorded = this.recorded(pending, pending.interactionId);
    if (recorded) return recorded;
    try {
      const exercise = this.#sentFor(pending);
      if (!exercise)
        throw new MemberError("A moderator deleted that exercise before I could grade your answer.");
      const repairs = await this.#download(pending);
      const verdict = await this.#grade(pending, exercise, {});
      return this.#record(pending, exercise, withFileRepairs(verdict, repairs));
    } catch (error) {
      return this.#notGraded(pending, error);
    }
  }

  recorded(who: Member, attemptId: string): Recorded | undefined {
    const attempt = this.parts.study.submissions.attempt(who, attemptId);
    if (!attempt) return undefined;
    const exercise = this.#sentFor(attempt);
    const earned = attempt.points + attempt.bonus;
    return {
      outcome: "recorded",
      task: exercise && taskOf(exercise),
      passed: attempt.verdict === "passed",
      earned,
    };
  }

  /** An answer counts even if its exercise was retired after it was sent. */
  #sentFor({ serverId, exerciseId }: { serverId: string; exerciseId: string }): Exercise | undefined {
    const items = this.parts.study.content.catalogue(serverId).withId(exerciseId);
    return items.find((item) => item.kind !== "lesson");
  }

  async #download(pending: PendingSubmission): Promise<Repair[]> {
    if (!pending.file) return [];
    const { code, repairs } = await this.parts.readFile(pending.file);
    pending.code = code;
    pending.file = null;
    return repairs;
  }

  async #grade(pending: PendingSubmission, exercise: Exercise, waiting: Waiting): Promise<Verdict> {
    const { study, grader, drafts } = this.parts;
    const options = { ...waiting, searchesIn: study.courseOf(pending.serverId) };
    if (!isPart(exercise, pending.scope)) return grader.grade(exercise, pending.code, options);
    const { code, repairs } = await drafts.join(pending, exercise, pending, waiting);
    return { ...(await grader.grade(exercise, code, options)), repairs };
  }

  #record(pending: PendingSubmission, exercise: Exercise, verdict: Verdict): SubmitResult {
    const { store, study, drafts } = this.parts;
    const { interactionId: attemptId, draftVersion } = pending;
    const { failure, code, later } = verdict;
    // The waiting answer is on the disk, so after a power cut it would be graded and recorded again.
    const graded = store.unsyncedTransaction((): Graded | undefined => {
      if (this.pending.wasErased(pending)) return undefined;
      if (pending.replyTo === "") store.submissions.deletePending(attemptId);
      const result = study.submissions.record(pending, exercise, verdict);
      const draft = { code, version: draftVersion ?? drafts.version(pending, exercise.id) };
      const isOutdated = code.trim() !== "" && drafts.save(pending, exercise.id, draft) === undefined;
      const hasSteps = hasChecks(exercise) && exercise.checks.length > 0;
      const opened = drafts.open(pending, exercise);
      return {
        outcome: "graded",
        attemptId,
        task: taskOf(exercise),
        verdict: feedbackOn(exercise, verdict),
        reward: verdict.verdict === "passed" && result ? this.#reward(pending, exercise, result) : undefined,
        draft: opened.draft,
        programId: isOutdated ? this.#keepCode(pending, exercise, code) : undefined,
        hasEarlierStages: isPart(exercise, pending.scope) && !opened.blockedBy,
        blockedBy: opened.blockedBy,
        // After the verdict "error" no check ran to its end, so there is nothing to follow.
        canStep: hasChecks(exercise) && failure?.check !== undefined && verdict.verdict !== "error",
        canDraw: hasSteps && verdict.verdict === "failed" && failure?.ran !== undefined,
        offersHint: this.#isStuck(pending, exercise),
      };
    });
    if (!graded) return ERASED;
    if (graded.reward && isCodeExercise(exercise))
      return { ...graded, updated: withDesignRemarks(this.parts, pending, exercise, graded) };
    return { ...graded, updated: later?.then((found) => this.#update(pending, exercise, graded, found)) };
  }

  /** Whether the latest answers all failed, and a hint is left. */
  #isStuck(who: Member, exercise: Exercise): boolean {
    const { store, study } = this.parts;
    const latest = store.submissions.history(keyOf(who), exercise.id).slice(-FAILURES_BEFORE_A_HINT);
    return (
      latest.filter(({ verdict }) => verdict !== "passed").length === FAILURES_BEFORE_A_HINT &&
      study.exercises.state(who, exercise).hintsShown < exercise.hints.length
    );
  }

  /** A diagnosis that comes after the verdict counts for reviews and insights as the first ones do. */
  #update(who: Member, exercise: Exercise, graded: Graded, found: Verdict): Graded {
    const { store, study, logger } = this.parts;
    const ids = found.diagnoses.map(({ id }) => id);
    try {
      const attempt = study.submissions.attempt(who, graded.attemptId);
      const added = ids.filter((id) => attempt && !attempt.diagnoses.includes(id));
      const originLine = openingLine(found) ?? null;
      if (added.length > 0 || (attempt && attempt.originLine !== originLine))
        store.transaction(() => {
          store.submissions.updateAttempt(graded.attemptId, { diagnoses: ids, originLine });
          study.review.noteMistakes(who, added);
        });
    } catch (error) {
      logger.warn({ err: error }, "Could not store a late diagnosis");
    }
    return { ...graded, verdict: feedbackOn(exercise, { ...found, repairs: graded.verdict.repairs }) };
  }

  #reward(who: Member, exercise: Exercise, result: SubmissionResult): Reward {
    const { study } = this.parts;
    const course = study.courseOf(who.serverId);
    const solvedIds = result.firstSolve ? study.exercises.solvedIds(who) : new Set();
    const lesson = course.lesson(exercise.lesson ?? "");
    const isLessonDone = lesson && course.exercisesOf(lesson.id).every(({ id }) => solvedIds.has(id));
    return {
      ...result,
      finishedLesson: isLessonDone ? lesson.title : undefined,
      offersReminder: solvedIds.size === 1 && study.members.profile(who).reminderMinute === undefined,
      solvedRequestId: study.help.awaitingThanks(who, exercise.id)?.id,
    };
  }

  /** The draft is not safe enough for code that must come back, because another answer may replace it. */
  #keepCode(who: Member, exercise: Exercise, code: string): string | undefined {
    return takesTypedCode(exercise) ? this.parts.study.programs.save(who, { code, stdin: "" }) : undefined;
  }

  /** It costs no attempt, and the member gets their code back. */
  #notGraded(pending: PendingSubmission, error: unknown): SubmitResult {
    const { store, study, logger } = this.parts;
    const { interactionId: id, code } = pending;
    const exercise = study.courseOf(pending.serverId).exercise(pending.exerciseId);
    const result: NotGraded = {
      outcome: "not-graded",
      error,
      task: exercise && taskOf(exercise),
      isWaiting: false,
    };
    const isClosing = error instanceof SandboxUnavailableError && error.reason === "closing";
    if (isClosing && store.submissions.isPending(id)) return { ...result, isWaiting: true };
    if (!(error instanceof MemberError)) logger.error({ err: error }, "Could not grade a submission");
    if (this.pending.wasErased(pending)) return ERASED;
    const unsaved = code.trim() === "" ? undefined : code;
    try {
      this.pending.abandon(id);
      if (!exercise || !unsaved) return { ...result, unsaved };
      return { ...result, programId: this.#keepCode(pending, exercise, code) };
    } catch (writeError) {
      logger.error({ err: writeError }, "Could not keep a submission");
      return store.submissions.isPending(id) ? { ...result, isWaiting: true } : { ...result, unsaved };
    }
  }
}
