// Random sequences of what members and moderators do. `MODEL_SEEDS=50` tries more of them.
import fc from "fast-check";
import { pino } from "pino";
import { expect, it } from "vitest";
import type { Services } from "../../../src/discord/framework/services.js";
import { Publisher } from "../../../src/discord/jobs/scheduler.js";
import { Sender } from "../../../src/discord/outbox/sender.js";
import type { Member } from "../../../src/fake-discord/index.js";
import { DAY, HOUR, MINUTE } from "../../../src/time/clock.js";
import { rowsByTable } from "../../support/database.js";
import { startGroup, whoIs } from "../../support/group.js";
import { exerciseFile, exerciseOf, questionFile, submit } from "../../support/study.js";
import { press } from "../../support/study-room.js";
import { termCourse } from "../../support/term-course.js";

const STEPS = 60;
const SEEDS = Array.from({ length: Number(process.env.MODEL_SEEDS ?? 3) }, (_, index) => index + 1);
/** Three short lessons, so that a run meets review days and the end of the term. */
const COURSE = termCourse([1, 2, 3].map((week) => ({ week, exercises: 6 })));

interface Answer {
  id: string;
  member: Member;
  exerciseId: string;
  /** Unset for code. */
  letter?: string;
  worth: number;
  passed: boolean;
  /** The number of the post that made it the day's exercise. */
  post?: number;
}

/** The rules for points, written from the members' guide and not from the code. */
function pointsFor(answers: Answer[]): number {
  const groupsBy = (keyOf: (answer: Answer) => unknown): Answer[][] =>
    [...new Set(answers.map(keyOf))].map((key) => answers.filter((answer) => keyOf(answer) === key));
  // Code may take any number of tries. A choice must be right at the first.
  const earning = (group: Answer[]) =>
    (group[0]?.letter ? group.slice(0, 1) : group).find(({ passed }) => passed);
  const points = groupsBy(({ exerciseId }) => exerciseId).map((group) => earning(group)?.worth ?? 0);
  const bonuses = groupsBy(({ post }) => post).map((group) => (earning(group)?.post ? 10 : 0));
  return [...points, ...bonuses].reduce((sum, each) => sum + each, 0);
}

it.each(SEEDS)(
  "keeps points, messages and erasure right through random sequence %i",
  async (seed) => {
    const { server, daily, board, moderator, bot, discord, clock, setUp } = await startGroup({
      course: COURSE,
    });
    await setUp({ daily_channel: daily, leaderboard_channel: seed % 2 === 0 ? daily : board });
    clock.set("2027-01-11 09:00");
    const members = ["Quill", "Zephyr", "Yarrow", "Wren"].map((name) => server.join(name));
    const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 10 * STEPS });
    const pick = <T>(options: readonly T[]): T => options[(dice.pop() ?? Number.NaN) % options.length] as T;
    const nameOf = (member: Member): string => member.user.username;

    let answers: Answer[] = [];
    const rightLetters = new Map<string, string>();
    const hidden = new Set<Member>();
    const erased = new Set<Member>();
    const exercises = () => bot.study.courseOf(server.id).exercises;
    const isOffered = (id: string): boolean => exercises().some((each) => each.id === id);
    const today = () => bot.study.daily.current(server.id);
    /** Mostly today's exercise or one that has been answered, so that the steps meet. */
    const someExerciseId = (): string =>
      pick([today()?.exercise.id, today()?.exercise.id, pick(answers)?.exerciseId]) ??
      pick(COURSE.exercises).id;

    function answer(member: Member, exerciseId: string, isRight: boolean): Answer {
      const { kind, difficulty } = exerciseOf(bot.study, server.id, exerciseId);
      const isA = (rightLetters.get(exerciseId) ?? "A") === "A";
      const letter = kind === "choice" ? (isA === isRight ? "A" : "B") : undefined;
      const post = today()?.exercise.id === exerciseId ? today()?.post.number : undefined;
      const sent = {
        id: crypto.randomUUID(),
        member,
        exerciseId,
        letter,
        worth: 5 * 2 ** difficulty,
        passed: isRight,
        post,
      };
      bot.study.members.seen(whoIs(member), nameOf(member));
      const verdict = isRight ? "passed" : "failed";
      submit(bot.study, whoIs(member), exerciseId, {
        verdict,
        interactionId: sent.id,
        code: letter ?? "answer = 0",
      });
      erased.delete(member);
      answers.push(sent);
      return sent;
    }

    const steps: Record<string, (member: Member, exerciseId: string) => unknown> = {
      solve: (member, id) => isOffered(id) && answer(member, id, true),
      fail: (member, id) => isOffered(id) && answer(member, id, false),
      ask(member, id) {
        const attempt =
          isOffered(id) && bot.study.submissions.attempt(whoIs(member), answer(member, id, false).id);
        if (!attempt || bot.study.help.obstacle(attempt)) return;
        bot.study.help.ask(attempt, {
          id: crypto.randomUUID(),
          question: `Asked by no. ${members.indexOf(member)}`,
          disputed: false,
        });
      },
      async share(member) {
        clock.time += MINUTE;
        await member.click(await member.command("progress").reply(), "Share").reply("shared their");
        erased.delete(member);
      },
      volunteer: (member) => bot.study.help.setVolunteer(whoIs(member), true),
      thank() {
        const open = pick(bot.study.help.waiting(server.id));
        const asker = members.find(({ id }) => id === open?.userId);
        if (!asker || !isOffered(open.exerciseId)) return;
        answer(asker, open.exerciseId, true);
        bot.study.help.thank(open, pick(members.filter((each) => each !== asker)).id);
      },
      edit(_, id) {
        const { kind, difficulty, order, lesson } = COURSE.exercise(id) ?? {};
        const letter = pick(["A", "B"]);
        const task = `Version ${dice.length}.`;
        const question = questionFile(id, `difficulty: ${difficulty}\norder: ${order}`).replace(
          "Which?",
          task,
        );
        const rekeyed = question.replace("[x] This", "[ ] This").replace("[ ] That", "[x] That");
        const file =
          kind === "choice"
            ? letter === "A"
              ? question
              : rekeyed
            : exerciseFile(id, { difficulty, order, statement: task });
        if (kind === "choice") rightLetters.set(id, letter);
        const text = file.replace("lesson: basics", `lesson: ${lesson}`);
        bot.study.content.save(server.id, { id, fileName: `${id}.md`, text });
      },
      retire: (_, name) => moderator.command("mod retire", { name }).reply(),
      async regrade() {
        const exercise = pick(answers.filter(({ letter, passed }) => letter && !passed))?.exerciseId;
        if (!exercise) return;
        steps.edit?.(moderator, exercise);
        await moderator.command("mod regrade", { exercise }).reply(/I graded|no failed answers/);
        for (const each of answers)
          if (each.exerciseId === exercise && each.letter === rightLetters.get(exercise)) each.passed = true;
      },
      async hide(member) {
        await member.command("me privacy", { hidden: !hidden.has(member) }).reply();
        if (!hidden.delete(member)) hidden.add(member);
        erased.delete(member);
      },
      async erase(member) {
        if (!bot.study.members.isKnown(whoIs(member))) return;
        await press(member, await member.command("me delete").reply(), "Erase everything");
        await expect.poll(() => bot.study.members.isKnown(whoIs(member))).toBe(false);
        answers = answers.filter((each) => each.member !== member);
        hidden.delete(member);
        erased.add(member);
      },
      wait: () => (clock.time += pick([HOUR, DAY, DAY, 2 * DAY, 6 * DAY])),
      restart: () => bot.restart(),
    };
    const weighted = [
      ...Object.keys(steps),
      "solve",
      "solve",
      "solve",
      "fail",
      "ask",
      "wait",
      "wait",
      "wait",
    ];

    async function check(): Promise<void> {
      const { study } = bot;
      for (const member of members)
        expect(study.leaderboard.points(whoIs(member), "all"), `${nameOf(member)}'s points`).toBe(
          pointsFor(answers.filter((each) => each.member === member)),
        );

      // An outbox that has sent nothing renders each message afresh.
      const logger = pino({ enabled: false });
      const { outbox } = new Publisher(
        { study, practice: bot.practice, logger } as Services,
        new Sender(study, logger),
      );
      const guild = bot.client.guilds.cache.get(server.id);
      const rows = study.outbox.startingWith(server.id, "").filter(({ dropped }) => !dropped);
      const messages = server.channels.flatMap((channel) => channel.messages);
      expect(messages.map(({ id }) => id).sort()).toEqual(rows.map(({ messageId }) => messageId).sort());
      for (const row of rows) {
        const { files = [], ...view } = JSON.parse(
          JSON.stringify(guild && (await outbox.render(guild, row))),
        );
        const message = messages.find(({ id }) => id === row.messageId);
        expect(message?.attachments, row.key).toHaveLength(files.length);
        expect(message, row.key).toMatchObject({ embeds: [], components: [], ...view });
      }

      const published = messages.map(({ text }) => text).join("\n");
      const stored = JSON.stringify(rowsByTable(bot.dataDir));
      // Hiding leaves what a member has chosen to share.
      const sharedIds = rows.flatMap(({ key, messageId }) => (key.startsWith("share:") ? messageId : []));
      const unasked = messages.flatMap(({ id, text }) => (sharedIds.includes(id) ? [] : text)).join("\n");
      for (const member of [...hidden, ...erased])
        expect(unasked).not.toMatch(new RegExp(`${member.id}|${nameOf(member)}`));
      for (const member of erased) {
        const words = `Asked by no. ${members.indexOf(member)}`;
        expect(`${stored} ${published}`).not.toMatch(new RegExp(`${member.id}|${nameOf(member)}|${words}`));
      }
    }

    /** A pass makes only so many edits, so the ticks go on until one makes no request. */
    async function settle(): Promise<void> {
      for (let before = -1; before < discord.requests(/./).length; await bot.tick())
        before = discord.requests(/./).length;
    }

    await settle();
    const history: string[] = [];
    for (let count = 0; count < STEPS; count++) {
      const [name, member, exerciseId] = [pick(weighted), pick(members), someExerciseId()];
      history.push(`${name} ${nameOf(member)} ${exerciseId}`);
      clock.time += 1000;
      await steps[name]?.(member, exerciseId);
      await settle();
      await check().catch((error: Error) => {
        error.message += `\nAfter: ${history.join(", ")}`;
        throw error;
      });
    }
  },
  120_000,
);
