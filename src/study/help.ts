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
  | { kind: "solved" }
  | { kind: "already-open"; request: HelpRequest }
  | { kind: "daily-limit"; until: number };

export interface NewQuestion {
  id: string;
  question: string;
  disputed: boolean;
  /** Where the member is. The question goes there if the server has no channel for it. */
  channelId?: string;
}

/** Questions about exercises, the volunteers who answer them, and thanks. */
export class Help {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly leaderboard: Leaderboard,
  ) {}

  isVolunteer(who: Member): boolean {
    return this.store.members.get(who)?.helper ?? false;
  }

  setVolunteer(who: Member, helper: boolean): void {
    this.store.members.update(who, { helper });
  }

  /** Why the member cannot ask about this failed answer now. Undefined if they can. */
  obstacle(attempt: AttemptRow): Obstacle | undefined {
    const [who, { exerciseId, sentAt }] = [keyOf(attempt), attempt];
    const attempts = this.store.submissions.history(who, exerciseId);
    if (attempts.some((each) => each.verdict === "passed" && each.sentAt >= sentAt))
      return { kind: "solved" };
    const request = this.store.help.latest(who, exerciseId);
    if (request?.status === "open") return { kind: "already-open", request };
    const oldestCounted = this.store.help.askedSince(who, this.clock.now() - DAY + 1).at(-QUESTIONS_A_DAY);
    return oldestCounted && { kind: "daily-limit", until: oldestCounted.askedAt + DAY };
  }

  /** Stores the question and chooses its volunteers. The outbox then posts it. Check `obstacle` first. */
  ask(attempt: AttemptRow, { channelId = "", ...question }: NewQuestion): HelpRequest {
    const { help, helpMentions, members } = this.store;
    const { exerciseId, interactionId: attemptId } = attempt;
    return this.store.transaction(() => {
      const askedAt = this.clock.now();
      const request = help.add({
        ...keyOf(attempt),
        ...question,
        threadId: channelId,
        exerciseId,
        attemptId,
        askedAt,
        status: "open",
      });
      const volunteers = help.volunteers(attempt, exerciseId, VOLUNTEERS_A_QUESTION);
      const lastTurn = help.lastHelperTurn(attempt.serverId);
      for (const [index, volunteer] of volunteers.entries()) {
        members.update(volunteer, { helperTurn: lastTurn + index + 1 });
        helpMentions.add({ ...volunteer, requestId: request.id });
      }
      return request;
    });
  }

  /** The open and the disputed questions that Discord does not have yet, oldest first. */
  unposted(serverId: string): HelpRequest[] {
    return this.store.help.unposted(serverId);
  }

  place(id: string, threadId: string, messageId: string | null): void {
    this.store.help.update({ id }, { threadId, messageId });
  }

  /** The threads that have had a question on the exercise, the latest first. */
  threadIds(serverId: string, exerciseId: string): string[] {
    return [...new Set(this.store.help.threadIds(serverId, exerciseId))];
  }

  /** The volunteers whom the question mentions, without those who have since hidden or left. */
  volunteerIds({ id }: HelpRequest): string[] {
    return this.store.help.mentionedIds(id);
  }

  request(serverId: string, id: string): HelpRequest | undefined {
    const request = this.store.help.get({ id });
    return request?.serverId === serverId ? request : undefined;
  }

  /** Marks the member's open question on this exercise as solved. Call it inside the pass's transaction. */
  notePass(who: Member, exerciseId: string): void {
    const request = this.store.help.latest(who, exerciseId);
    if (request?.status === "open") this.store.help.update(request, { status: "solved" });
  }

  close(request: HelpRequest): void {
    if (request.status === "open") this.store.help.update(request, { status: "closed", disputed: false });
  }

  /** A dispute outlasts a pass, because a member may have worked around a wrong check. */
  resolveDispute(request: HelpRequest): void {
    this.store.help.update(request, { disputed: false });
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
      this.store.help.update(request, { thanked: true });
      this.store.writeFor({ serverId, userId: helperId }, (helper) => {
        this.store.thanks.add({ ...keyOf(helper), requestId, thankedAt: this.clock.now() });
        this.leaderboard.countThanks(helper);
      });
    });
  }

  helperOf(requestId: string): Member | undefined {
    return this.store.thanks.get({ requestId });
  }

  /** The last day's thanks. The member is the one who was thanked. */
  recentThanks(serverId: string): (Member & { requestId: string; threadId: string; thankedAt: number })[] {
    return this.store.help.thanksSince(serverId, this.clock.now() - DAY);
  }

  thankedBetween(serverId: string, from: number, to: number): NamedMembers {
    return this.store.help.thankedBetween(serverId, from, to, MOST_NAMES);
  }

  /** Recent questions that are open, or that dispute a check. */
  waiting(serverId: string): HelpRequest[] {
    return this.store.help.waiting(serverId, this.clock.now() - WAITING_DAYS * DAY);
  }
}
