import type { Exercise } from "../course/model.js";
import type { Member } from "../store/queries/scope.js";
import type { WorkRow } from "../store/queries/work.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import type { Awards } from "./awards.js";
import type { Daily } from "./daily.js";
import { NAMELESS } from "./members.js";
import type { Projects } from "./projects.js";

export interface ExerciseState {
  solved: boolean;
  attempts: number;
  hintsShown: number;
  /** Whether the solution was opened before solving. */
  gaveUp: boolean;
  pointsEarned: number;
  /** What a pass would earn now, apart from the bonus. */
  pointsOnOffer: number;
  bonusOnOffer: number;
  /** What the form opens with: what the member last sent or saved. */
  draft?: string;
  passingCode?: string;
  /** What other solvers can read, if the member offers a solution. */
  sharedCode?: string;
}

interface SharedSolution {
  userId: string;
  name: string;
  code: string;
  own: boolean;
}

const MOST_SHARED_SOLUTIONS = 25;

/** A member's work on one exercise, apart from submitting it: drafts, hints and solutions. */
export class Exercises {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly daily: Daily,
    private readonly awards: Awards,
    private readonly projects: Projects,
  ) {}

  state(who: Member, exercise: Exercise): ExerciseState {
    const now = this.clock.now();
    const work = this.store.work.get(who, exercise.id);
    const { points, bonus, firstSolve } = this.awards.owedFor({ ...who, sentAt: now }, exercise);
    const post = this.daily.postOf(who.serverId, exercise.id, now);
    const solved = !firstSolve;
    // The bonus for an exercise solved earlier needs a fresh answer, so the earlier one is not handed back.
    const workedAt = Math.max(work?.lastAttemptAt ?? 0, work?.draftSavedAt ?? 0);
    const needsFreshAnswer = solved && post && bonus > 0 && workedAt < post.startsAt;
    return {
      solved,
      attempts: work?.attempts ?? 0,
      hintsShown: Math.min(work?.hintsShown ?? 0, exercise.hints.length),
      gaveUp: work?.gaveUpAt != null,
      sharedCode: work?.sharedCode ?? undefined,
      pointsEarned: work?.points ?? 0,
      pointsOnOffer: points,
      bonusOnOffer: bonus,
      draft: needsFreshAnswer ? undefined : (work?.draft ?? undefined),
      passingCode: work?.passingCode ?? undefined,
    };
  }

  solvedIds(who: Member): Set<string> {
    return new Set(this.store.work.solvedIds(who));
  }

  /** Reveals one more hint, if there is one. */
  nextHint(who: Member, exercise: Exercise): void {
    const hintsShown = Math.min(this.state(who, exercise).hintsShown + 1, exercise.hints.length);
    this.#save(who, exercise.id, { hintsShown });
  }

  /** Before solving, this gives up the exercise's points. Afterwards it gives up only today's bonus. */
  openSolution(who: Member, exercise: Exercise): void {
    const { solved, gaveUp, bonusOnOffer } = this.state(who, exercise);
    if (!solved && !gaveUp)
      this.store.writeFor(who, () => this.projects.saveStage(who, exercise, { gaveUpAt: this.clock.now() }));
    if (solved && bonusOnOffer > 0) this.#save(who, exercise.id, { solutionSeenAt: this.clock.now() });
  }

  /** Shows the member's latest passing code to other solvers. False if they have none. */
  share(who: Member, exerciseId: string): boolean {
    const sharedCode = this.store.work.get(who, exerciseId)?.passingCode;
    if (sharedCode) this.#save(who, exerciseId, { sharedCode, sharedAt: this.clock.now() });
    return Boolean(sharedCode);
  }

  unshare(who: Member, exerciseId: string): void {
    this.#save(who, exerciseId, { sharedCode: null, sharedAt: null });
  }

  /** Newest first, without those of members who have left. Undefined until the member has solved it. */
  sharedSolutions(who: Member, exerciseId: string): SharedSolution[] | undefined {
    if (this.store.work.get(who, exerciseId)?.solvedAt == null) return undefined;
    return this.store.work.shared(who.serverId, exerciseId, MOST_SHARED_SOLUTIONS).map((row) => ({
      userId: row.userId,
      name: (row.hidden ? null : row.name) ?? NAMELESS,
      code: row.code ?? "",
      own: row.userId === who.userId,
    }));
  }

  #save(who: Member, exerciseId: string, change: Partial<WorkRow>): void {
    this.store.writeFor(who, () => this.store.work.save(who, exerciseId, change));
  }
}
