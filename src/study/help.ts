import type { NamedMembers } from "../store/queries/activity.js";
import type { HelpRequest } from "../store/queries/help.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";
import type { Leaderboard } from "./leaderboard.js";

export const QUESTIONS_A_DAY = 3;
export const VOLUNTEERS_A_QUESTION = 3;
/** Moderators are no longer shown a question that is older than this. */
const WAITING_DAYS = 28;
const MOST_NAMES = 15;

export type Obstacle =
  { kind: "already-open"; request: HelpRequest } | { kind: "daily-limit"; until: number };

export interface NewQuestion {
  id: string;
  question: string;
  disputed: boolean;
  threadId: string;
}

/** Questions about exercises, the volunteers who answer them, and thanks. */
export class Help {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly leaderboard: Leaderboard,
    private readonly changed: (serverId: string) => void,
  ) {}

  isVolunteer(who: Member): boolean {
    return this.store.members.get(who)?.helper ?? false;
  }

  setVolunteer(who: Member, helper: boolean): void {
    this.store.transaction(() => this.store.members.update(who, { helper }));
  }

  /** Why the member cannot ask about this exercise now. Undefined if they can. */
  obstacle(who: Member, exerciseId: string): Obstacle | undefined {
    const request = this.store.help.latest(who, exerciseId);
    if (request?.status === "open") return { kind: "already-open", request };
    const oldestCounted = this.store.help.askedSince(who, this.clock.now() - DAY + 1).at(-QUESTIONS_A_DAY);
    return oldestCounted && { kind: "daily-limit", until: oldestCounted.askedAt + DAY };
  }

  /** Stores the question and chooses its volunteers. Follow it with `markPosted` or `cancel`. */
  ask(attempt: AttemptRow, question: NewQuestion): { request: HelpRequest; volunteerIds: string[] } {
    const { help, members } = this.store;
    const { exerciseId, interactionId: attemptId } = attempt;
    return this.store.transaction(() => {
      const askedAt = this.clock.now();
      const request = help.add({
        ...keyOf(attempt),
        ...question,
        exerciseId,
        attemptId,
        askedAt,
        status: "open",
      });
      const volunteers = help.volunteers(attempt, exerciseId, VOLUNTEERS_A_QUESTION);
      const lastTurn = help.lastHelperTurn(attempt.serverId);
      for (const [index, volunteer] of volunteers.entries())
        members.update(volunteer, { helperTurn: lastTurn + index + 1 });
      return { request, volunteerIds: volunteers.map(({ userId }) => userId) };
    });
  }

  markPosted({ id }: HelpRequest, messageId: string): void {
    this.store.transaction(() => this.store.help.update(id, { messageId }));
  }

  /** For a question that did not reach Discord. It does not count towards the limit. */
  cancel({ id }: HelpRequest): void {
    this.store.transaction(() => this.store.help.remove(id));
  }

  request(serverId: string, id: string): HelpRequest | undefined {
    return this.store.help.get(serverId, id);
  }

  /** Marks the member's open question on this exercise as solved. Call it inside the pass's transaction. */
  notePass(who: Member, exerciseId: string): void {
    const request = this.store.help.latest(who, exerciseId);
    if (request?.status === "open") this.store.help.update(request.id, { status: "solved", needsEdit: true });
  }

  close(request: HelpRequest): void {
    if (request.status === "open") this.#change(request, { status: "closed", disputed: false });
  }

  /** A dispute outlasts a pass, because a member may have worked around a wrong check. */
  resolveDispute(request: HelpRequest): void {
    this.#change(request, { disputed: false });
  }

  /** The member's solved question on this exercise, if they have thanked nobody for it yet. */
  awaitingThanks(who: Member, exerciseId: string): HelpRequest | undefined {
    const request = this.store.help.latest(who, exerciseId);
    return request?.status === "solved" && !request.thanked ? request : undefined;
  }

  /** Nothing is stored about a helper who has not used the bot, or has erased their data. */
  thank(request: HelpRequest, helperId: string): void {
    const { serverId, id: requestId } = request;
    this.store.transaction(() => {
      this.store.help.update(requestId, { thanked: true, needsEdit: true });
      this.store.writeFor({ serverId, userId: helperId }, (helper) => {
        this.store.help.addThanks({ ...keyOf(helper), requestId, thankedAt: this.clock.now() });
        this.leaderboard.countThanks(helper);
      });
    });
    this.changed(serverId);
  }

  thankedBetween(serverId: string, from: number, to: number): NamedMembers {
    return this.store.help.thankedBetween(serverId, from, to, MOST_NAMES);
  }

  /** Recent questions that are open, or that dispute a check. */
  waiting(serverId: string): HelpRequest[] {
    return this.store.help.waiting(serverId, this.clock.now() - WAITING_DAYS * DAY);
  }

  /** The questions whose public message shows an earlier state. */
  toEdit(serverId: string): HelpRequest[] {
    return this.store.help.toEdit(serverId);
  }

  /** Does nothing if the question has changed again since `shown` was read. */
  markEdited(shown: HelpRequest): void {
    const now = this.request(shown.serverId, shown.id);
    if (now?.status === shown.status && now.disputed === shown.disputed && now.thanked === shown.thanked)
      this.store.transaction(() => this.store.help.update(shown.id, { needsEdit: false }));
  }

  #change({ id, serverId }: HelpRequest, change: Partial<HelpRequest>): void {
    this.store.transaction(() => this.store.help.update(id, { ...change, needsEdit: true }));
    this.changed(serverId);
  }
}
