import { createHash, randomUUID } from "node:crypto";
import { DateTime } from "luxon";
import { isMistakeId } from "../course/mistakes.js";
import { type Exercise, isQuestion, optionsOf } from "../course/model.js";
import type { Verdict } from "../grading/results.js";
import type { Member, Study } from "../study/study.js";
import { type DailyTime, stepToNextDay } from "./next-day.js";
import type { Scene } from "./scene.js";

/** From a Monday, this many days lead to the Wednesday of the third week. */
const DAYS_PLAYED = 16;

interface Habit {
  /** The share of days on which they study. */
  share: number;
  /** The numbers of the first and last post that they may answer. */
  from?: number;
  until?: number;
  /** Whether they stop after a wrong answer. */
  givesUp?: boolean;
}

const HABITS: Record<string, Habit> = {
  Priya: { share: 1 },
  Tomás: { share: 1 },
  Yuki: { share: 0.9 },
  Omar: { share: 0.8 },
  Lena: { share: 0.6 },
  Kofi: { share: 0.6, givesUp: true },
  Sasha: { share: 0.7, until: 8 },
  Noor: { share: 0.9, from: 8 },
};

const VOLUNTEERS = ["Priya", "Tomás", "Yuki"];

/** A number from 0 up to 1 that depends only on `key`, so that every preview shows the same group. */
const chance = (...key: (string | number)[]): number =>
  createHash("sha256").update(key.join(" ")).digest().readUInt16BE() / 0x10000;

export function addSampleMembers(scene: Scene): void {
  for (const name of Object.keys(HABITS))
    scene.sampleMembers.push(scene.server.join(`sample-${name}`, { nickname: name }));
}

/** Turns the clock back to the Monday two weeks before this one, before posting time. */
export function rewindForSample({ clock }: Scene): void {
  const start = DateTime.fromMillis(clock.now()).startOf("week").minus({ weeks: 2 }).set({ hour: 8 });
  clock.aheadMs += start.toMillis() - clock.now();
}

/**
 * Made-up members who do the daily exercises, so that the preview shows a group at work. Their verdicts are
 * recorded without running any code. Everything in the channels is then the real bot's doing.
 */
export class SampleGroup {
  constructor(
    private readonly scene: Scene,
    private readonly study: Study,
    private readonly tick: () => Promise<void>,
  ) {}

  /** Sets a new preview's server up and plays its first weeks. Call `rewindForSample` before the bot starts. */
  async start(): Promise<void> {
    const { server, clock } = this.scene;
    const [, daily, board] = server.channels;
    const zone = DateTime.local().zoneName;
    this.study.servers.configure(server.id, { zone, dailyChannelId: daily?.id, boardChannelId: board?.id });
    clock.aheadMs +=
      this.study.servers.postTime(server.id, this.study.servers.today(server.id)) - clock.now();
    for (const { who, name } of this.#members().filter(({ name }) => VOLUNTEERS.includes(name))) {
      this.study.members.seen(who, name);
      this.study.help.setVolunteer(who, true);
    }
    await this.tick();
    await this.advance(DAYS_PLAYED);
  }

  /** Moves time on by whole days. The sample's members, if the preview has them, study on each. */
  async advance(days: number): Promise<void> {
    const { clock, server } = this.scene;
    for (let day = 0; day < days; day++) {
      this.#doTodaysExercise(1);
      const { zone, postMinute: minute } = this.study.servers.settings(server.id);
      await stepToNextDay(clock, { zone, minute }, this.#reminders(), () => this.#tick());
    }
    this.#doTodaysExercise(0.5);
    await this.#tick();
  }

  #reminders(): DailyTime[] {
    return this.scene.people.flatMap(({ id }) => {
      const who = { serverId: this.scene.server.id, userId: id };
      const minute = this.study.members.profile(who).reminderMinute;
      return minute === undefined ? [] : { zone: this.study.streaks.of(who).zone, minute };
    });
  }

  /** The bot would look each member up in Discord again and again, which only makes the visitor wait. */
  #tick(): Promise<void> {
    for (const { who, name } of this.#members()) this.study.members.checked(who, name);
    return this.tick();
  }

  #members(): { who: Member; name: string }[] {
    const { server, sampleMembers } = this.scene;
    return sampleMembers.map(({ id, nickname }) => ({
      who: { serverId: server.id, userId: id },
      name: nickname ?? "",
    }));
  }

  /** `partOfDay` is 1 for all who study today, and less for those who do so early. */
  #doTodaysExercise(partOfDay: number): void {
    const { post, exercise } = this.study.daily.current(this.scene.server.id) ?? {};
    if (!post || !exercise) return;
    const members = this.#members().sort((a, b) => chance(a.name, post.number) - chance(b.name, post.number));
    for (const { who, name } of members.slice(0, Math.ceil(partOfDay * members.length))) {
      const { share = 0, from = 0, until = Infinity, givesUp } = HABITS[name] ?? {};
      const studies =
        chance(name, post.number, "studies") < share && from <= post.number && post.number <= until;
      if (!studies || this.study.daily.solvedBy(who, post)) continue;
      this.study.members.seen(who, name);
      const errs = chance(name, post.number, "errs") < 0.3;
      const wrongId = errs ? this.#answer(who, exercise, false) : undefined;
      if (errs && givesUp) continue;
      if (wrongId && chance(name, post.number, "asks") < 0.3) this.#getHelp(who, wrongId, post.number);
      this.#answer(who, exercise, true);
    }
  }

  /** Records a question and its thanks, for the recap and the helpers' board. It has no message in the thread. */
  #getHelp(who: Member, attemptId: string, postNumber: number): void {
    const { help, submissions } = this.study;
    const name = VOLUNTEERS[postNumber % VOLUNTEERS.length];
    const helper = this.#members().find((each) => each.name === name && each.who.userId !== who.userId);
    const attempt = submissions.attempt(who, attemptId);
    if (!helper || !attempt) return;
    const request = help.ask(attempt, { id: randomUUID(), question: "", disputed: false });
    help.thank(request, helper.who.userId);
  }

  /** Returns the id of the attempt. */
  #answer(who: Member, exercise: Exercise, isRight: boolean): string {
    const { study, scene } = this;
    const lesson = study.courseOf(who.serverId).lesson(exercise.lesson ?? "");
    const mistakeId = lesson?.pages.flatMap(({ teaches }) => teaches).find(isMistakeId);
    const option = optionsOf(exercise).find(({ correct }) => correct === isRight);
    const verdict: Verdict = {
      verdict: isRight ? "passed" : "failed",
      checks: [],
      repairs: [],
      diagnoses:
        isRight || isQuestion(exercise) || !mistakeId ? [] : [{ id: mistakeId, line: 1, message: "" }],
      code: option?.letter ?? "",
    };
    // Each answer takes a moment, so that a wrong one comes before its correction.
    scene.clock.aheadMs += 1;
    const interactionId = randomUUID();
    study.submissions.record({ ...who, interactionId, sentAt: scene.clock.now() }, exercise, verdict);
    return interactionId;
  }
}
