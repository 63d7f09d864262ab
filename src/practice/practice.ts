import type { PageInLesson } from "../course/course.js";
import { solutionOf, taskOf } from "../course/kinds/index.js";
import { type Difficulty, type Exercise, hasChecks, isCodeExercise, isQuestion } from "../course/model.js";
import { stagePart } from "../course/stages.js";
import { type OptionInput, type Passage, type Task, takes } from "../course/task.js";
import { MemberError } from "../member-error.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { GroupAnswers } from "../study/daily.js";
import type { Member } from "../study/study.js";
import { type AskedAbout, attemptAskedAbout, requireAskedAbout } from "./asked-about.js";
import { Drafts, isPart } from "./drafts.js";
import { requireAttempt, requireExercise } from "./errors.js";
import { feedbackOn } from "./feedback.js";
import { PagePictures } from "./page-pictures.js";
import type { Parts } from "./parts.js";
import { ProgramDrafts } from "./program-drafts.js";
import { Programs } from "./programs.js";
import { Questions } from "./questions.js";
import { Reviews } from "./reviews.js";
import { Submitter } from "./submitter.js";
import type {
  Answer,
  Draft,
  Edited,
  Feedback,
  LessonAnswer,
  OpenExercise,
  OthersSolutions,
  Recorded,
  SubmitOptions,
  SubmitResult,
  Waiting,
} from "./types.js";

/** What a member does with an exercise, for every front end. Any method may throw a `MemberError`. */
export class Practice {
  readonly programs: Programs;
  readonly programDrafts: ProgramDrafts;
  readonly pagePictures: PagePictures;
  readonly reviews: Reviews;
  readonly questions: Questions;
  readonly #parts: Parts;
  readonly #submitter: Submitter;

  constructor(parts: Omit<Parts, "drafts">) {
    this.#parts = { ...parts, drafts: new Drafts(parts.store, parts.study, parts.grader) };
    this.programs = new Programs(this.#parts);
    this.programDrafts = new ProgramDrafts(parts.store);
    this.pagePictures = new PagePictures(parts.grader);
    this.reviews = new Reviews(this.#parts);
    this.questions = new Questions(parts.study);
    this.#submitter = new Submitter(this.#parts);
  }

  /** What anyone may see of an exercise. Undefined if it has been retired. */
  task(serverId: string, exerciseId: string): Task | undefined {
    const exercise = this.#parts.study.courseOf(serverId).exercise(exerciseId);
    return exercise && taskOf(exercise);
  }

  /** The exercises whose answer is a prediction or an option, so that running their code would give it away. */
  questionTasks(serverId: string): Task[] {
    return this.#parts.study.courseOf(serverId).exercises.filter(isQuestion).map(taskOf);
  }

  open(who: Member, exerciseId: string): OpenExercise {
    const exercise = this.#find(who, exerciseId);
    const { draft, ...state } = this.#parts.study.exercises.state(who, exercise);
    const hints = exercise.hints.slice(0, state.hintsShown);
    return { task: taskOf(exercise), state, hints, ...this.#parts.drafts.open(who, exercise) };
  }

  /** `program` without what comes unchanged from a project's earlier stages, for a front end that cannot fold them. */
  partOf(who: Member, exerciseId: string, program: string): string {
    const exercise = this.#find(who, exerciseId);
    if (!isCodeExercise(exercise)) return program;
    return stagePart(exercise, this.#parts.study.projects.earlierCode(who, exercise).code ?? "", program);
  }

  /**
   * Undefined once the member has solved everything, or everything of the `asked` difficulty. What follows an
   * exercise that was chosen by its difficulty has that difficulty too, as long as there is another.
   */
  next(who: Member, afterId?: string, asked?: Difficulty): Task | undefined {
    const { members, progress, courseOf } = this.#parts.study;
    const chosen = afterId === undefined ? [] : members.chosenByDifficulty(who);
    const kept = afterId && chosen.includes(afterId) ? courseOf(who.serverId).exercise(afterId) : undefined;
    const difficulty = asked ?? kept?.difficulty;
    const alike = difficulty && progress.nextExercise(who, afterId, difficulty);
    const keepsToIt = alike && alike.id !== afterId;
    members.setChosenByDifficulty(who, keepsToIt ? [...chosen, alike.id] : []);
    const exercise = keepsToIt || asked ? alike : progress.nextExercise(who, afterId);
    return exercise && taskOf(exercise);
  }

  /** If the draft has changed since `edited.version`, nothing is saved, and `draft` is the newer one. */
  saveDraft(who: Member, exerciseId: string, edited: Draft): Promise<{ isSaved: boolean; draft: Draft }> {
    const { store, drafts } = this.#parts;
    const exercise = this.#find(who, exerciseId);
    return store.sharedTransaction(() => {
      if (!store.members.get(who)) throw new MemberError("Your data has been erased, so this was not saved.");
      const version = drafts.save(who, exerciseId, edited);
      return version === undefined
        ? { isSaved: false, draft: drafts.open(who, exercise).draft }
        : { isSaved: true, draft: { code: edited.code, version } };
    });
  }

  /** Makes code that is no answer yet into the whole program, and that into the draft, unless there is a newer one. */
  async saveEdit(
    who: Member,
    edited: Edited,
    code: string,
    waiting: Waiting = {},
  ): Promise<{ code: string; isSaved: boolean }> {
    const { drafts, limits } = this.#parts;
    const { exerciseId, scope, draftVersion: version = drafts.version(who, exerciseId) } = edited;
    const exercise = this.#find(who, exerciseId);
    const whole = isPart(exercise, scope)
      ? await limits.run(who.userId, () => drafts.join(who, exercise, { code, scope }, waiting))
      : { code };
    const { isSaved } = await this.saveDraft(who, exerciseId, { code: whole.code, version });
    return { code: whole.code, isSaved };
  }

  /** Reveals one more hint, and returns all that are revealed. */
  hint(who: Member, exerciseId: string): string[] {
    this.#parts.study.exercises.nextHint(who, this.#find(who, exerciseId));
    return this.open(who, exerciseId).hints;
  }

  /** If opening it would give up points, it says how many, until the member agrees. */
  solution(
    who: Member,
    exerciseId: string,
    { givesUpPoints = false } = {},
  ): { cost: number } | { passages: Passage[]; groupAnswers?: GroupAnswers } {
    const { exercises, daily } = this.#parts.study;
    const exercise = this.#find(who, exerciseId);
    const { pointsOnOffer, bonusOnOffer } = exercises.state(who, exercise);
    const cost = pointsOnOffer + bonusOnOffer;
    if (cost > 0 && !givesUpPoints) return { cost };
    exercises.openSolution(who, exercise);
    const groupAnswers = isQuestion(exercise) ? daily.groupAnswers(who.serverId, exerciseId) : undefined;
    return { passages: solutionOf(exercise), groupAnswers };
  }

  /** Undefined until the member has solved it. While reading them would give up the day's bonus, they are only counted. */
  othersSolutions(who: Member, exerciseId: string): OthersSolutions | undefined {
    const { exercises } = this.#parts.study;
    const others = exercises.sharedSolutions(who, exerciseId)?.filter(({ own }) => !own);
    const cost = exercises.state(who, this.#find(who, exerciseId)).bonusOnOffer;
    return others && { count: others.length, cost, solutions: cost > 0 ? [] : others };
  }

  /** Says that the member is about to run something, so that a container is kept ready for them. */
  announce(who: Member): void {
    this.#parts.limits.announce(who.userId);
  }

  /** Never rejects. After an answer with a `replyTo`, call `delivered`. */
  submit(who: Member, answer: Answer, options: SubmitOptions = {}): Promise<SubmitResult> {
    return this.#submitter.submit(who, answer, options);
  }

  delivered(attemptId: string): void {
    this.#submitter.pending.delivered(attemptId);
  }

  recorded(who: Member, attemptId: string): Recorded | undefined {
    return this.#submitter.recorded(who, attemptId);
  }

  /** Finishes the answers that a crash or a restart interrupted, and passes on each result that has an address. */
  resume(
    deliver: (replyTo: string, result: SubmitResult | Recorded, who: Member) => Promise<void>,
  ): Promise<void>[] {
    const interrupted = this.#submitter.pending.interrupted.splice(0);
    if (interrupted.length > 0)
      this.#parts.logger.info({ count: interrupted.length }, "Grading interrupted submissions");
    return interrupted.map(async (pending) => {
      const result = await this.#submitter.resume(pending);
      if (pending.replyTo === "") return;
      await deliver(pending.replyTo, result, pending).finally(() => this.delivered(pending.interactionId));
    });
  }

  /** Call it before the database is closed. */
  stop(): void {
    this.#submitter.pending.flush();
  }

  /** Throws while a program of theirs runs: if they started again at once, it would be stored after all. */
  erase(who: Member): Promise<void> {
    return this.#parts.limits.run(who.userId, async () => this.#parts.study.members.erase(who));
  }

  /** The member's own attempt. */
  attempt(who: Member, attemptId: string): AttemptRow {
    return requireAttempt(this.#parts.study, who, attemptId);
  }

  /** The answer that a question is about. It has no `code` for a member who may not see it. */
  askedAbout(who: Member, asked: AskedAbout): { task: Task; code?: string; canDraw: boolean } {
    const { exercise, attempt } = attemptAskedAbout(this.#parts.study, who, asked);
    const canDraw = hasChecks(exercise) && Boolean(attempt?.failedCheck);
    return { task: taskOf(exercise), code: attempt?.code, canDraw };
  }

  /** Grades that answer again for a helper, which is no attempt. */
  async checkAskedAbout(who: Member, asked: AskedAbout, waiting: Waiting = {}): Promise<Feedback> {
    const { study, grader, limits } = this.#parts;
    const { exercise, attempt } = requireAskedAbout(study, who, asked);
    return feedbackOn(
      exercise,
      await limits.run(who.userId, () => grader.grade(exercise, attempt.code, waiting)),
    );
  }

  /** The question that follows a lesson's page, unless a moderator has retired it. */
  lessonQuestion(who: Member, page: PageInLesson): Task<OptionInput> | undefined {
    const question = this.#parts.study.courseOf(who.serverId).questionAfter(page);
    const task = question && taskOf(question);
    return task && takes(task, "option") ? task : undefined;
  }

  /** It is no attempt. Undefined if the question has no such option. */
  answerLessonQuestion(who: Member, page: PageInLesson, letter: string): LessonAnswer | undefined {
    const { study } = this.#parts;
    const question = study.courseOf(who.serverId).questionAfter(page);
    const option = question?.options.find((each) => each.letter === letter);
    if (!question || !option) return undefined;
    const chosen = { letter, explanation: option.explanation };
    if (!option.correct) return { isRight: false, chosen };
    const streak = study.reading.passQuestion(who, page, question);
    return { isRight: true, chosen, explanation: question.explanation, streak };
  }

  #find(who: Member, exerciseId: string): Exercise {
    return requireExercise(this.#parts.study.courseOf(who.serverId), exerciseId);
  }
}
