import { setImmediate } from "node:timers/promises";
import PQueue from "p-queue";
import { gradesDifferently } from "../authoring/edit.js";
import type { Exercise } from "../course/model.js";
import type { Grader } from "../grading/grader.js";
import type { RegradeRow } from "../store/queries/regrades.js";
import type { Member } from "../store/queries/scope.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import type { Awards } from "./awards.js";
import { answerToday } from "./chosen-option.js";
import type { ServerContent } from "./server-content.js";

/** A failed answer that has become a pass, with what the member gained. */
export interface LatePass {
  attempt: AttemptRow;
  exercise: Exercise;
  points: number;
  bonus: number;
}

export interface RegradeResult {
  /** How many failed answers were graded again. */
  graded: number;
  /** How many of them now pass. */
  passed: number;
}

export interface RegradeOptions {
  grader: Pick<Grader, "grade">;
  /** Ends the regrade early. It then stays unfinished. */
  signal?: AbortSignal;
  onPass?(pass: LatePass): Promise<void>;
}

/** Grades failed answers again. One that now passes counts for the moment at which it was sent. */
export class Regrades {
  readonly #queue = new PQueue({ concurrency: 1 });
  /** The regrades that were requested after their latest round began, and so need another. */
  readonly #requested = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly content: ServerContent,
    private readonly awards: Awards,
  ) {}

  /** Records that a regrade is due, so that a restart does not forget it. */
  request(serverId: string, exerciseId: string, passed = 0): void {
    this.store.regrades.save({ serverId, exerciseId, finishedAt: null, passed });
    this.#requested.add(`${serverId}/${exerciseId}`);
  }

  /** For an answer that has just failed `graded`: a moderator may have corrected the exercise meanwhile. */
  requestIfChanged(serverId: string, graded: Exercise): void {
    const current = this.content.courseOf(serverId).exercise(graded.id);
    if (current && current !== graded && gradesDifferently(graded, current))
      this.request(serverId, graded.id, this.#passed(serverId, graded.id));
  }

  /** Carries out a requested regrade. Regrades run one at a time, and behind members' own jobs. */
  run(serverId: string, exerciseId: string, options: RegradeOptions): Promise<RegradeResult> {
    const key = `${serverId}/${exerciseId}`;
    return this.#queue.add(async () => {
      let graded: number;
      do {
        this.#requested.delete(key);
        const exercise = this.content.courseOf(serverId).exercise(exerciseId);
        graded = exercise ? await this.#regradeAll(serverId, exercise, options) : 0;
      } while (this.#requested.has(key));
      this.store.regrades.update({ serverId, exerciseId }, { finishedAt: this.clock.now() });
      return { graded, passed: this.#passed(serverId, exerciseId) };
    });
  }

  /** The requested regrades that nobody is carrying out. None while one is running. */
  waiting(): RegradeRow[] {
    return this.#queue.size + this.#queue.pending > 0 ? [] : this.store.regrades.unfinished();
  }

  whenIdle(): Promise<void> {
    return this.#queue.onIdle();
  }

  of(serverId: string): RegradeRow[] {
    return this.store.regrades.list({ serverId });
  }

  wasTried(serverId: string, exerciseId: string): boolean {
    return this.store.regrades.nextUserId(serverId, exerciseId, "") !== undefined;
  }

  /** The ids of the exercises that a regrade has passed without the member knowing yet. */
  untold(who: Member): string[] {
    return this.store.members.get(who)?.untoldRegrades ?? [];
  }

  markTold(who: Member, exerciseIds: string[]): void {
    const rest = this.untold(who).filter((id) => !exerciseIds.includes(id));
    this.store.members.update(who, { untoldRegrades: rest.length > 0 ? rest : null });
  }

  #passed(serverId: string, exerciseId: string): number {
    return this.store.regrades.get({ serverId, exerciseId })?.passed ?? 0;
  }

  /** Resolves with the number of answers that were graded. */
  async #regradeAll(serverId: string, exercise: Exercise, options: RegradeOptions): Promise<number> {
    const after = (userId: string) => this.store.regrades.nextUserId(serverId, exercise.id, userId);
    let graded = 0;
    for (let userId = after(""); userId !== undefined; userId = after(userId)) {
      graded += await this.#regradeMember({ serverId, userId }, exercise, options);
      await setImmediate();
    }
    return graded;
  }

  async #regradeMember(who: Member, exercise: Exercise, options: RegradeOptions): Promise<number> {
    const stillFailing = new Set<string>();
    let graded = 0;
    for (const { interactionId, verdict } of this.store.submissions.history(who, exercise.id)) {
      options.signal?.throwIfAborted();
      const attempt = verdict !== "passed" && this.store.submissions.attempt(interactionId);
      // An answer that would earn nothing, because an earlier one has passed, is not worth a job.
      if (!attempt || !this.awards.owedFor(attempt, exercise).streakDay) continue;
      graded++;
      const answer = answerToday(exercise, attempt);
      if (answer === undefined || stillFailing.has(answer)) continue;
      const result = await options.grader.grade(exercise, answer, { isBackground: true });
      const latePass = result.verdict === "passed" && this.#pass(attempt, exercise);
      if (latePass) await options.onPass?.(latePass);
      else stillFailing.add(answer);
    }
    return graded;
  }

  /** Undefined if the answer was erased while it was being graded. */
  #pass(attempt: AttemptRow, exercise: Exercise): LatePass | undefined {
    const { store } = this;
    return store.writeFor(attempt, (member) => {
      if (!store.submissions.attempt(attempt.interactionId)) return undefined;
      const { points, bonus } = this.awards.pass(member, attempt, exercise);
      store.members.update(member, { untoldRegrades: [...new Set([...this.untold(member), exercise.id])] });
      store.regrades.update(attempt, { passed: this.#passed(member.serverId, exercise.id) + 1 });
      return { attempt, exercise, points, bonus };
    });
  }
}
