import { DateTime } from "luxon";
import { naiveStreak } from "../../study/naive-streak.js";

export interface Plan {
  zone: string;
  hour: number;
  weekdays: number[];
  /** First and last date. */
  pause: [string, string];
}

interface Post {
  time: number;
  monday: string;
  /** The model says which lesson a post is of. Which of its exercises is read from the channel. */
  exerciseId?: string;
}

interface Pass {
  name: string;
  time: number;
  exerciseId: string;
  points: number;
  /** Set if it solved the day's exercise, and if it made a streak day. */
  post?: Post;
  day?: number;
}

const local = (time: number, zone: string): DateTime => DateTime.fromMillis(time, { zone, locale: "en-US" });
const dayNumber = (date: DateTime): number => Date.UTC(date.year, date.month - 1, date.day) / 86_400_000;

/** One server by the written rules: it keeps every event and works each answer out from all of them. */
export class NaiveServer {
  /** What the daily channel should hold, such as `Mon 11 Jan 09:00 opener l1`. */
  readonly messages: string[] = [];
  readonly posts: Post[] = [];
  readonly recaps: { solved: number; target: number; everyDay: string[] }[] = [];
  readonly #passes: Pass[] = [];
  readonly #attempts: { name: string; time: number }[] = [];
  /** The lesson of each week that the term has still to open. */
  #lessonsLeft: string[] = [];
  #termStart = 0;
  #week?: { monday: string; lessonId: string; openedAt: number; active?: number };
  #lastDate = "";
  #isOnBreak = false;

  constructor(
    readonly plan: Plan,
    readonly zones: Map<string, string>,
  ) {}

  /** `weeks` has the lesson of each week. */
  startTerm(date: string, weeks: string[]): void {
    const start = DateTime.fromISO(date, { zone: this.plan.zone });
    const daysLeft = this.plan.weekdays.filter((weekday) => weekday >= start.weekday).length;
    this.#lessonsLeft = [...(daysLeft < 4 ? weeks.slice(0, 1) : []), ...weeks];
    this.#termStart = +start;
  }

  check(time: number): void {
    const now = local(time, this.plan.zone);
    const date = now.toFormat("yyyy-MM-dd");
    if (now.hour < this.plan.hour || !this.plan.weekdays.includes(now.weekday) || date === this.#lastDate)
      return;
    this.#lastDate = date;
    const say = (text: string) => this.messages.push(`${now.toFormat("ccc d LLL HH:mm")} ${text}`);
    const isPaused = this.plan.pause[0] <= date && date <= this.plan.pause[1];
    if (isPaused && !this.#isOnBreak) say("break");
    const wasOnBreak = this.#isOnBreak;
    this.#isOnBreak = isPaused;
    if (isPaused) return;

    const monday = now.startOf("week").toFormat("yyyy-MM-dd");
    if (monday !== this.#week?.monday) {
      const before = this.#week;
      if (before) this.#addRecap(before);
      const lessonId = time >= this.#termStart ? this.#lessonsLeft.shift() : undefined;
      if (lessonId) say(`opener ${lessonId}`);
      else if (before) say("finale");
      const active = before && this.#activeSince(before.openedAt);
      this.#week = lessonId ? { monday, lessonId, openedAt: time, active } : undefined;
    }
    if (!this.#week) return;
    say(`post ${this.#week.lessonId}${wasOnBreak ? " after the break" : ""}`);
    this.posts.push({ time, monday });
  }

  fail(name: string, time: number): void {
    this.#attempts.push({ name, time });
  }

  pass(name: string, exerciseId: string, worth: number, time: number): void {
    this.#attempts.push({ name, time });
    const own = this.#passes.filter((each) => each.name === name);
    const latest = this.posts.at(-1);
    const posted = local(latest?.time ?? 0, this.plan.zone);
    const nextDay = posted.plus({ days: 1 }).set({ hour: this.plan.hour });
    const isDaily =
      latest?.exerciseId === exerciseId && time < Math.max(+nextDay, +posted.plus({ hours: 24 }));
    const bonus = isDaily && !own.some(({ post }) => post === latest);
    const first = !own.some((each) => each.exerciseId === exerciseId);
    const points = (first ? worth : 0) + (bonus ? 10 : 0);
    const day = first || bonus ? dayNumber(local(time, this.#zoneOf(name))) : undefined;
    this.#passes.push({ name, time, exerciseId, points, day, post: bonus ? latest : undefined });
  }

  /** In the order in which they solved it. */
  solversOf(post: Post): string[] {
    return this.#passes.filter((each) => each.post === post).map(({ name }) => name);
  }

  streak(name: string, time: number) {
    const zone = this.#zoneOf(name);
    const done = new Set(this.#passes.flatMap((each) => (each.name === name && each.day) || []));
    const [first, last] = this.plan.pause.map((date) => DateTime.fromISO(date, { zone: this.plan.zone }));
    const [from = 1, to = 0] = [first, last?.endOf("day")].map((end) => end && dayNumber(end.setZone(zone)));
    const isOff = (day: number) => !this.plan.weekdays.includes(new Date(day * 86_400_000).getUTCDay() || 7);
    return naiveStreak(done, dayNumber(local(time, zone)), (day) => (from <= day && day <= to) || isOff(day));
  }

  /** `rank name score` for everyone on a board as it stands at `time`, best first. */
  ranks(board: "week" | "month" | "term" | "all" | "streaks", time: number): string[] {
    const termStart = time >= this.#termStart ? this.#termStart : 0;
    const since = board === "week" || board === "month" ? +local(time, this.plan.zone).startOf(board) : 0;
    const points = (name: string): number =>
      this.#passes
        .filter(
          (each) =>
            each.name === name && each.time >= (board === "term" ? termStart : since) && each.time <= time,
        )
        .reduce((sum, each) => sum + each.points, 0);
    const scores = [...this.zones.keys()]
      .map((name) => ({ name, score: board === "streaks" ? this.streak(name, time).length : points(name) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score);
    return scores.map(
      ({ name, score }) => `${scores.filter((other) => other.score > score).length + 1} ${name} ${score}`,
    );
  }

  #addRecap(week: { monday: string; openedAt: number; active?: number }): void {
    const solvers = this.posts
      .filter(({ monday }) => monday === week.monday)
      .map((post) => this.solversOf(post));
    const active = week.active ?? this.#activeSince(+local(week.openedAt, this.plan.zone).startOf("day"));
    this.recaps.push({
      solved: solvers.flat().length,
      target: Math.ceil((3 * active * solvers.length) / 5),
      everyDay: (solvers[0] ?? []).filter((name) => solvers.every((names) => names.includes(name))).sort(),
    });
  }

  /** Those who sent an answer since then, or have a streak day on that date or later. */
  #activeSince(time: number): number {
    const firstDay = dayNumber(local(time, this.plan.zone));
    const active = [
      ...this.#attempts.filter((each) => each.time >= time),
      ...this.#passes.filter(({ day = 0 }) => day >= firstDay),
    ];
    return new Set(active.map(({ name }) => name)).size;
  }

  #zoneOf(name: string): string {
    return this.zones.get(name) ?? this.plan.zone;
  }
}
