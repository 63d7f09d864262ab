import { type Exercise, optionsOf } from "../course/model.js";
import { MemberError } from "../member-error.js";
import type { QueueEntry } from "../store/plain-tables.js";
import type { NamedMembers } from "../store/queries/activity.js";
import type { DailyPost } from "../store/queries/daily.js";
import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";
import { shortDate } from "../time/dates.js";
import type { Day } from "../time/days.js";
import { answerToday } from "./chosen-option.js";
import type { ServerContent } from "./server-content.js";
import type { Servers } from "./servers.js";
import type { PlannedDay, Term } from "./term/term.js";

const MOST_NAMES = 15;

/** Members' first answers to a question while it was the day's. */
export interface GroupAnswers {
  members: number;
  right: number;
  /** For a multiple-choice question: how many chose each option. */
  options: { letter: string; correct: boolean; count: number }[];
}

/**
 * Which exercise is the day's, and who solved it. A post is begun here, sent by the caller and then
 * confirmed, so that one which a crash interrupted is known and can be looked for before sending again.
 */
export class Daily {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly servers: Servers,
    private readonly content: ServerContent,
    private readonly term: Term,
  ) {}

  /**
   * The post that made this exercise the day's at `time`, if one did. An unconfirmed post counts too, because
   * members can see and answer it before Discord's response reaches the bot.
   */
  postOf(serverId: string, exerciseId: string, time: number): DailyPost | undefined {
    const unconfirmed = this.latest(serverId, 1).filter(({ messageId }) => messageId === null);
    return [...unconfirmed, ...this.store.daily.sentBy(serverId, time, 1)].find(
      (post) => post.exerciseId === exerciseId && post.startsAt <= time && time < post.endsAt,
    );
  }

  current(serverId: string): { post: DailyPost; exercise: Exercise } | undefined {
    const now = this.clock.now();
    const [post] = this.store.daily.sentBy(serverId, now, 1);
    const exercise = post && this.content.courseOf(serverId).exercise(post.exerciseId);
    return exercise && now < post.endsAt ? { post, exercise } : undefined;
  }

  post(serverId: string, number: number): DailyPost | undefined {
    return this.store.daily.get({ serverId, number });
  }

  firstPostAfter(serverId: string, day: Day): DailyPost | undefined {
    return this.store.daily.firstAfter(serverId, day);
  }

  /** The latest post of this exercise, in any term. Its thread, if it has one, has the id of its message. */
  lastPostOf(serverId: string, exerciseId: string): DailyPost | undefined {
    return this.store.daily.lastSentWith(serverId, exerciseId);
  }

  solvers(post: DailyPost): NamedMembers {
    return this.store.activity.solversOf(post, MOST_NAMES);
  }

  solvedBy(who: Member, post: DailyPost): boolean {
    return this.store.dailySolves.get({ ...post, userId: who.userId }) !== undefined;
  }

  /** Undefined if the exercise was never posted, or nobody answered it on its day. */
  groupAnswers(serverId: string, exerciseId: string): GroupAnswers | undefined {
    const post = this.lastPostOf(serverId, exerciseId);
    const exercise = this.content.courseOf(serverId).exercise(exerciseId);
    const options = optionsOf(exercise).map(({ letter, correct }) => ({ letter, correct, count: 0 }));
    const answers: GroupAnswers = { members: 0, right: 0, options };
    for (const { verdict, members, ...chosen } of post ? this.store.activity.firstAnswers(post) : []) {
      const letter = answerToday(exercise, chosen)?.toUpperCase();
      answers.members += members;
      if (verdict === "passed") answers.right += members;
      for (const option of options) if (option.letter === letter) option.count += members;
    }
    return answers.members > 0 ? answers : undefined;
  }

  /** Newest first, an unconfirmed one included. */
  latest(serverId: string, count: number): DailyPost[] {
    return this.store.daily.latest(serverId, count);
  }

  /** The exercises that the current term has posted. */
  postedIds(serverId: string): Set<string> {
    const posts = this.store.daily.postsOfTerm(serverId, this.#termNumber(serverId));
    return new Set(posts.map(({ exerciseId }) => exerciseId));
  }

  /** The next scheduled post, if there is one. A time that has passed means at the next check. */
  next(serverId: string): { exercise: Exercise; at: number } | undefined {
    if (!this.servers.settings(serverId).dailyChannelId) return undefined;
    const next = this.term.nextPost(serverId);
    return next && { exercise: next.exercise, at: this.servers.postTime(serverId, next.day) };
  }

  /** What is planned for today, from posting time until today has had its post. */
  due(serverId: string): PlannedDay | undefined {
    if (this.clock.now() < this.servers.postTime(serverId, this.term.firstFreeDay(serverId)))
      return undefined;
    return this.term.days(serverId, 1)[0];
  }

  begin(serverId: string, exercise: Pick<Exercise, "id">, channelId: string): DailyPost {
    const [startsAt, day] = [this.clock.now(), this.servers.today(serverId)];
    const number = (this.latest(serverId, 1)[0]?.number ?? 0) + 1;
    const term = this.#termNumber(serverId);
    const endsAt = Math.max(startsAt + DAY, this.servers.postTime(serverId, day + 1));
    const post = { serverId, number, term, day, exerciseId: exercise.id, channelId, startsAt, endsAt };
    this.store.daily.add(post);
    return { ...post, messageId: null, threadAttempted: false };
  }

  /** Only now does the exercise leave the queue, so that failed posts keep its order. */
  confirm(post: DailyPost, messageId: string): DailyPost {
    this.store.transaction(() => {
      this.store.daily.update(post, { messageId });
      this.store.dailyQueue.remove(post);
    });
    return { ...post, messageId };
  }

  /** For a post that is known not to have reached its channel. */
  cancel(post: DailyPost): void {
    this.store.daily.remove(post);
  }

  markThreadOpened(post: DailyPost): void {
    this.store.daily.update(post, { threadAttempted: true });
  }

  queue(serverId: string): QueueEntry[] {
    return this.store.dailyQueue.list({ serverId });
  }

  /** Without a day it joins the end of the queue. An exercise that held that day joins it instead, and is returned. */
  enqueue(serverId: string, exerciseId: string, day?: Day): Exercise | undefined {
    if (day !== undefined && day < this.term.firstFreeDay(serverId))
      throw new MemberError(`${shortDate(day)} has had its post. \`/mod post\` posts another one now.`);
    if (day !== undefined && this.servers.isPaused(serverId, day))
      throw new MemberError(
        `${shortDate(day)} is in a break. Choose another date, or end the break with \`/mod pause\`.`,
      );
    return this.store.transaction(() => {
      const queue = this.queue(serverId);
      const position = (queue.at(-1)?.position ?? 0) + 1;
      const displaced = queue.find((entry) => entry.day === day);
      if (displaced) this.store.dailyQueue.save({ ...displaced, day: null });
      this.store.dailyQueue.save({ serverId, exerciseId, day: day ?? null, position });
      return displaced && this.content.libraryOf(serverId).exercise(displaced.exerciseId);
    });
  }

  dequeue(serverId: string, exerciseId: string): void {
    this.store.dailyQueue.remove({ serverId, exerciseId });
  }

  /** A moderator can post before the server has a term. That post then belongs to the first. */
  #termNumber(serverId: string): number {
    return this.term.current(serverId)?.number ?? 1;
  }
}
