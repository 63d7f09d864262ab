import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, it, onTestFinished } from "vitest";
import { installationId } from "../../src/app/open-sandbox.js";
import { shuffled } from "../../src/course/shuffle.js";
import { FakeDiscord, type Interaction, type Member } from "../../src/fake-discord/index.js";
import { databasePath } from "../../src/store/database-file.js";
import { DAY, HOUR, MINUTE } from "../../src/time/clock.js";
import { isoDate } from "../../src/time/days.js";
import { folderWith } from "../support/dunder.js";
import { bundledCourse } from "../support/grader.js";
import { addGroup } from "../support/group.js";
import { containersOf, lacksDocker, PATIENTLY } from "../support/sandbox.js";
import { ANSWER_FAULTS, type Fault, POST_FAULTS, type Setting } from "./faults.js";
import { SoakBot, type Usage } from "./soak-bot.js";

/** `npm run soak` makes it a whole term. A seed fixes the traffic and the faults, but not the timing. */
const DAYS = Number(process.env.DUNDER_SOAK_DAYS ?? 6);
const SEED = process.env.DUNDER_SOAK_SEED ?? "1";
const MEMBERS = 30;
const ANSWERS_A_DAY = 4;
const FIRST_MONDAY = Date.UTC(2027, 0, 11);
const VERDICT = /^[✅❌]/m;

/** The exercises whose model solution is a whole answer. */
const EXERCISES = bundledCourse.exercises.flatMap((exercise) =>
  (exercise.kind === "write" || exercise.kind === "fix") && !exercise.continues ? exercise : [],
);

function seededIntegers(seed: string): Setting["below"] {
  let drawn = 0;
  return (bound) => createHash("sha256").update(`${seed} ${drawn++}`).digest().readUInt32BE() % bound;
}

/** Each fault comes once before any comes again. Kills end halfway, so that a leak has time to show. */
function faultOf<Subject>(faults: Fault<Subject>[], day: number): Fault<Subject> | undefined {
  const round = Math.floor(day / faults.length);
  const fault = shuffled(faults, `${SEED} ${round} ${faults[0]?.name}`)[day % faults.length];
  return fault?.kills && round > 0 && day >= DAYS / 2 ? undefined : fault;
}

function query<Row = unknown>(dataDir: string, sql: string): Row[] {
  const database = new Database(databasePath(dataDir), { readonly: true });
  try {
    return database.prepare<[], Row>(sql).pluck().all();
  } finally {
    database.close();
  }
}

const duplicatesIn = (values: unknown[]): unknown[] =>
  values.filter((value, at) => values.indexOf(value) !== at);

it.skipIf(lacksDocker("the soak") || process.platform === "win32")(
  `loses no answer, doubles nothing and leaks nothing in ${DAYS} days of faults and kills (seed ${SEED})`,
  { timeout: 120_000 + DAYS * 30_000 },
  async () => {
    const clock = { aheadMs: FIRST_MONDAY - Date.now() };
    const discord = await FakeDiscord.start({ now: () => Date.now() + clock.aheadMs });
    discord.rateLimits.enforce({ windowMs: 100 });
    const dataDir = folderWith();
    const { server, daily, board, setUp } = addGroup(discord, "Group");
    const bot = new SoakBot(discord, dataDir, clock);
    onTestFinished(async ({ task }) => {
      await bot.stop();
      await discord.close();
      if (task.result?.state === "fail") console.error(bot.logs.slice(-8000));
    });
    const below = seededIntegers(SEED);
    const setting: Setting = { discord, bot, dataDir, daily, below };
    const members = Array.from({ length: MEMBERS }, (_, at) => server.join(`member${at}`));
    const setTime = (day: number, sinceMidnight: number): void => {
      clock.aheadMs = FIRST_MONDAY + day * DAY + sinceMidnight - Date.now();
    };
    const countContainers = async () => (await containersOf(installationId(dataDir, "bot"))).length;

    /** Half of the answers are to the day's exercise, if that takes code. A third are wrong. */
    function answer(member: Member, todaysId: string | undefined): Interaction {
      const todays = below(2) === 0 ? EXERCISES.find(({ id }) => id === todaysId) : undefined;
      const exercise = todays ?? EXERCISES[below(10)];
      const data = below(3) === 0 ? `wrong = ${below(1000)}` : (exercise?.solution.code ?? "");
      return member.command("submit", { exercise: exercise?.id, file: { name: "answer.py", data } });
    }

    await bot.start();
    await setUp({ daily_channel: daily, leaderboard_channel: board, time: "09:00" });
    for (const member of members.slice(0, 10)) await member.command("me reminder", { time: "20:00" }).reply();

    const acknowledged: Interaction[] = [];
    const usageSinceKill: Usage[] = [];
    let kills = 0;
    for (let day = 0; day < DAYS; day++) {
      const [postFault, answerFault] = [faultOf(POST_FAULTS, day), faultOf(ANSWER_FAULTS, day)];
      const today = `Day ${day}, ${postFault?.name}, ${answerFault?.name}`;
      setTime(day, 9 * HOUR + MINUTE);
      await postFault?.strike(setting);
      await bot.tick();
      discord.faults.clear();
      // By then Discord has forgotten the post's nonce, so only the bot can prevent a second post.
      setTime(day, 9 * HOUR + 20 * MINUTE);
      await bot.tick();

      const [todaysId] = query<string>(
        dataDir,
        "select exercise_id from daily_posts order by number desc limit 1",
      );
      const active = shuffled(members, `${SEED} ${day}`).slice(0, ANSWERS_A_DAY);
      const sent = active.map((member) => answer(member, todaysId));
      await answerFault?.strike(setting, sent);
      // After a kill, an answer that was never acknowledged shows as failed, and the member sends it again.
      const expected = answerFault?.kills ? sent.filter((one) => one.acknowledgement) : sent;
      await Promise.all(expected.map((one) => one.reply(VERDICT, PATIENTLY.timeout))).catch((cause) => {
        throw new Error(today, { cause });
      });
      acknowledged.push(...expected);
      await discord.botReady(3 * MINUTE);
      if (answerFault?.kills)
        await expect.poll(() => query(dataDir, "select 1 from pending_submissions"), PATIENTLY).toEqual([]);
      discord.faults.clear();

      discord.faults.refuse("POST /users/@me/channels", "openingDmsTooFast", { times: below(2) });
      for (const minutes of [1, 20]) {
        setTime(day, 20 * HOUR + minutes * MINUTE);
        await bot.tick();
      }
      const killsToday = [postFault, answerFault].filter((fault) => fault?.kills).length;
      kills += killsToday;
      if (killsToday > 0) usageSinceKill.length = 0;
      usageSinceKill.push(await bot.measure());
      expect(await countContainers(), today).toBeLessThanOrEqual(16);
    }
    await bot.stop();

    const attempts = query(dataDir, "select interaction_id from attempts");
    expect(attempts).toEqual(expect.arrayContaining(acknowledged.map(({ id }) => id)));
    const points = query<number>(
      dataDir,
      "select sum(points + bonus) from attempts group by user_id having sum(points + bonus) > 0 order by user_id",
    );
    expect(points).not.toEqual([]);
    expect(
      query(dataDir, "select points from scores where period = 'all' and points > 0 order by user_id"),
    ).toEqual(points);
    expect(
      duplicatesIn(query(dataDir, "select user_id || exercise_id from attempts where points > 0")),
    ).toEqual([]);
    expect(
      duplicatesIn(
        query(dataDir, `select user_id || ' ' || (sent_at / ${DAY}) from attempts where bonus > 0`),
      ),
    ).toEqual([]);
    expect(query(dataDir, "pragma integrity_check")).toEqual(["ok"]);

    const posts = daily.messages.filter(({ text }) => /Daily exercise #\d+/.test(text));
    expect(posts.map(({ id }) => id)).toEqual(
      query(dataDir, "select message_id from daily_posts order by number"),
    );
    const dateOf = ({ timestamp }: { timestamp: string }): string => timestamp.slice(0, 10);
    expect(duplicatesIn(posts.map(dateOf))).toEqual([]);
    // Every day has a message until the term ends, which takes at least a week for each lesson.
    const termDays = 7 * bundledCourse.lessons.filter(({ week }) => week !== 0).length;
    const dates = Array.from({ length: Math.min(DAYS, termDays) }, (_, day) =>
      isoDate(FIRST_MONDAY / DAY + day),
    );
    expect(daily.messages.map(dateOf)).toEqual(expect.arrayContaining(dates));
    for (const channel of [daily, board, ...members.map(({ dm }) => dm)])
      expect(duplicatesIn(channel.messages.map((message) => `${dateOf(message)} ${message.text}`))).toEqual(
        [],
      );

    // The first days after a start fill caches and compile code, so the comparison begins a third of the way
    // in.
    const [early, last] = [usageSinceKill[Math.floor(usageSinceKill.length / 3)], usageSinceKill.at(-1)] as [
      Usage,
      Usage,
    ];
    expect(last.memoryMiB - early.memoryMiB).toBeLessThan(5);
    expect(last.openFiles - early.openFiles).toBeLessThan(20);
    expect(await countContainers()).toBe(0);
    const files = readdirSync(dataDir, { recursive: true }).map((name) =>
      String(name).replace(/-[\d-]+\.db$/, "-DATE.db"),
    );
    expect(files.filter((name) => !/-(wal|shm)$/.test(name)).sort()).toEqual([
      "backups",
      "backups/dunder-DATE.db",
      "backups/dunder-DATE.db",
      "dunder.db",
      "dunder.lock",
      "dunder.used",
    ]);
    if (process.env.DUNDER_SOAK_DAYS)
      console.log({
        answers: acknowledged.length,
        posts: posts.length,
        kills,
        daysSinceKill: usageSinceKill.length,
        early,
        last,
      });
  },
);
