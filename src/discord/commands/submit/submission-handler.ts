import { type Client, InteractionWebhook } from "discord.js";
import { type Exercise, takesTypedCode } from "../../../course/model.js";
import type { Verdict } from "../../../grading/results.js";
import { MemberError } from "../../../member-error.js";
import { type RunOptions, SandboxUnavailableError } from "../../../sandbox/sandbox.js";
import type { PendingSubmission } from "../../../store/queries/submissions.js";
import { wrongAnswerCostsPoints } from "../../../study/points.js";
import { withCommandMentions } from "../../framework/command-mentions.js";
import type { RemoteFile } from "../../framework/download.js";
import { explain, Refusal } from "../../framework/errors.js";
import type { Action } from "../../framework/feature.js";
import { asEdit, defer, isTooLate, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { buttonId } from "../../routes.js";
import { readCodeFile } from "../../ui/code/read-code-file.js";
import { mainButton, notice, textFile, type View } from "../../ui/message.js";
import { findExercise } from "../exercise/find-exercise.js";
import { answerButtons } from "../exercise/statement-view.js";
import { gradeAnswer } from "./project-stage.js";
import { rewardText } from "./reward-text.js";
import { recordedView, verdictView } from "./verdict-view.js";

/** Delivered verdicts are marked in batches, so that a burst of answers needs fewer writes to the disk. */
const MARK_DELIVERED_AFTER_MS = 1000;

const RESTARTING =
  "🔄 I'm restarting. Your answer is saved, and I'll grade it as soon as I'm back. If nothing appears here in a few minutes, send it again.";

/** Grades answers and shows their verdicts. An answer is stored first, so a crash cannot lose it. */
export class SubmissionHandler {
  /** Read before logging in, so that no answer which arrives later is among them. */
  readonly #interrupted: PendingSubmission[];
  readonly #deliveredIds: string[] = [];
  #markingTimer?: NodeJS.Timeout;

  constructor(private readonly services: Services) {
    this.#interrupted = services.study.submissions.pending();
  }

  async submit(action: Action, exercise: Exercise, answer: string | RemoteFile): Promise<void> {
    const { study, jobs } = this.services;
    if (typeof answer === "string" && answer.trim() === "")
      throw new Refusal(
        "That was empty. Type or paste your answer, and send it again.",
        ...answerButtons(exercise, "Try again"),
      );
    const submission: PendingSubmission = {
      ...memberOf(action),
      interactionId: action.id,
      token: action.token,
      sentAt: study.clock.now(),
      exerciseId: exercise.id,
      ...(typeof answer === "string"
        ? { code: answer }
        : { code: "", file: { name: answer.name, url: answer.url, size: answer.size } }),
    };
    const view = await whileWaiting(action, async (options: RunOptions) => {
      try {
        if (!(await study.submissions.receive(submission))) return undefined;
        // A member who cannot be shown the verdict must not lose their first try.
        if (wrongAnswerCostsPoints(exercise)) await defer(action);
        await this.#download(submission);
        const grade = () => gradeAnswer(this.services, submission, exercise, submission.code, options);
        const verdict = await (exercise.kind === "choice" ? grade() : jobs.run(submission.userId, grade));
        return this.#record(submission, exercise, verdict);
      } catch (error) {
        if (!isTooLate(error)) return this.#notGraded(submission, exercise, error);
        study.submissions.abandon(submission.interactionId);
        throw error;
      }
    });
    if (!view) return;
    try {
      await respond(action, view);
    } catch (error) {
      // The answer has counted, so "something broke" would be untrue. A smaller message may get through.
      const recorded = study.submissions.attempt(submission, submission.interactionId);
      if (!recorded || isTooLate(error)) throw error;
      this.services.logger.warn({ err: error }, "Could not deliver a whole verdict");
      await respond(action, recordedView(exercise, recorded));
    } finally {
      this.#markDeliveredSoon(submission.interactionId);
    }
  }

  /** Writes the current batch now. */
  markDelivered(): void {
    clearTimeout(this.#markingTimer);
    const ids = this.#deliveredIds.splice(0);
    try {
      if (ids.length > 0) this.services.study.submissions.markDelivered(ids);
    } catch (error) {
      this.services.logger.error({ err: error }, "Could not mark verdicts as delivered");
    }
  }

  /** Grades what a crash or a restart interrupted. Each verdict replaces its placeholder. */
  async resume(client: Client<true>): Promise<void> {
    const { study, logger } = this.services;
    const interrupted = this.#interrupted.splice(0);
    if (interrupted.length > 0) logger.info({ count: interrupted.length }, "Grading interrupted submissions");
    const deliver = async (submission: PendingSubmission): Promise<void> => {
      const webhook = new InteractionWebhook(client, client.application.id, submission.token);
      const recorded = study.submissions.attempt(submission, submission.interactionId);
      // A placeholder has no buttons, so a message with buttons is a verdict that arrived before the crash.
      if (recorded && (await webhook.fetchMessage("@original")).components.length > 0) return;
      const view = recorded
        ? recordedView(findExercise(study.courseOf(recorded.serverId), recorded.exerciseId), recorded)
        : await this.#gradeInterrupted(submission);
      await webhook.editMessage("@original", asEdit(withCommandMentions(client, view)));
    };
    const deliveries = interrupted.map((each) =>
      deliver(each).finally(() => this.#markDeliveredSoon(each.interactionId)),
    );
    for (const result of await Promise.allSettled(deliveries)) {
      if (result.status === "rejected" && !isTooLate(result.reason))
        logger.warn({ err: result.reason }, "Could not deliver a late verdict");
    }
  }

  #markDeliveredSoon(interactionId: string): void {
    this.#deliveredIds.push(interactionId);
    if (this.#deliveredIds.length === 1)
      this.#markingTimer = setTimeout(() => this.markDelivered(), MARK_DELIVERED_AFTER_MS);
  }

  /** If the answer is a file, sets the submission's `code` to what the file holds. */
  async #download(submission: PendingSubmission): Promise<void> {
    if (!submission.file) return;
    submission.code = await readCodeFile(this.services.download, submission.file);
    await this.services.study.submissions.receiveDownload(submission, submission.code);
  }

  async #gradeInterrupted(submission: PendingSubmission): Promise<View> {
    const { study } = this.services;
    let exercise: Exercise | undefined;
    try {
      exercise = findExercise(study.courseOf(submission.serverId), submission.exerciseId);
      await this.#download(submission);
      return this.#record(
        submission,
        exercise,
        await gradeAnswer(this.services, submission, exercise, submission.code),
      );
    } catch (error) {
      return this.#notGraded(submission, exercise, error);
    }
  }

  #record(submission: PendingSubmission, exercise: Exercise, verdict: Verdict): View {
    const { study } = this.services;
    const course = study.courseOf(submission.serverId);
    const result = study.submissions.recordReceived(submission, exercise, verdict);
    if (!result) return notice("You erased your data while I was grading this answer, so I did not keep it.");
    const solvedIds = result.firstSolve ? study.exercises.solvedIds(submission) : undefined;
    const lesson = course.lesson(exercise.lesson ?? "");
    const isLessonDone =
      solvedIds && lesson && course.exercisesOf(lesson.id).every(({ id }) => solvedIds.has(id));
    const finishedNow = isLessonDone ? lesson : undefined;
    const isFirstPassEver = solvedIds?.size === 1;
    return verdictView(exercise, verdict, course, {
      attemptId: submission.interactionId,
      reward: verdict.verdict === "passed" ? rewardText(result, finishedNow) : "",
      solvedRequestId:
        verdict.verdict === "passed" ? study.help.awaitingThanks(submission, exercise.id)?.id : undefined,
      offersReminder: isFirstPassEver && study.members.profile(submission).reminderMinute === undefined,
    });
  }

  /** Costs no attempt. The member gets their code back: in the form if it can be stored, else as a file. */
  #notGraded(submission: PendingSubmission, exercise: Exercise | undefined, error: unknown): View {
    const { study, logger } = this.services;
    const buttons = exercise ? answerButtons(exercise, "Try again") : [];
    if (error instanceof SandboxUnavailableError && error.reason === "closing")
      return notice(RESTARTING, ...buttons);
    if (!(error instanceof MemberError)) logger.error({ err: error }, "Could not grade a submission");
    const why = `${explain(error)}\n\nThis doesn't count as an attempt.`;
    const hasCode = submission.code !== "";
    try {
      study.submissions.abandon(submission.interactionId);
      if (exercise && !takesTypedCode(exercise)) return notice(why, ...buttons);
      if (exercise && hasCode) {
        // The draft is not safe enough: the verdict of an earlier submission may still replace it.
        const programId = study.programs.save(submission, { code: submission.code, stdin: "" });
        return notice(
          `${why} Your code is saved.`,
          mainButton("Try again", buttonId("submit", { exerciseId: exercise.id, from: programId }), "✏️"),
        );
      }
    } catch (unsaved) {
      logger.error({ err: unsaved }, "Could not keep a submission");
    }
    if (!hasCode) return notice(why, ...buttons);
    return {
      ...notice(`${why} What you sent is attached.`, ...buttons),
      files: [textFile("code.py", submission.code)],
    };
  }
}
