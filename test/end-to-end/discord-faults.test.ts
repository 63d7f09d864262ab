import { describe, expect, it } from "vitest";
import type { Interaction, Member } from "../../src/fake-discord/index.js";
import { codeIn, idsOf, NINE_LIVES, resultOf, titleOf, useStudyRoom } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom();

async function send(member: Member, code = NINE_LIVES): Promise<Interaction> {
  return member.submit(await member.command("submit", { exercise: "cat-lives" }).modal(), { code0: code });
}

/** Sends a right answer. Grading waits until the bot has acknowledged it and `meanwhile` has run. */
async function sendSlow(
  member: Member,
  { first, meanwhile }: Partial<Record<"first" | "meanwhile", (sent: Interaction) => unknown>>,
): Promise<Interaction> {
  const release = room.bot.holdJobs();
  try {
    const sent = await send(member);
    first?.(sent);
    await sent.acknowledged();
    meanwhile?.(sent);
    return sent;
  } finally {
    release();
  }
}

function workOf(member: Member) {
  const exercise = room.bot.study.courseOf(room.server.id).exercise("cat-lives");
  return exercise && room.bot.study.exercises.state(idsOf(member), exercise);
}

const GRADED_ONCE = { solved: true, attempts: 1, pointsEarned: 10 };

describe("when Discord misbehaves", () => {
  it.each([429, 500])(
    "the verdict arrives although the acknowledgement and the edit get a %i",
    async (status) => {
      const ada = room.newcomer();
      const sent = await sendSlow(ada, {
        first({ token }) {
          room.discord.faults.answer(`${token}/callback`, status);
          room.discord.faults.answer(/^PATCH \/webhooks/, status, { times: 2 });
        },
      });
      expect(titleOf(await resultOf(sent))).toMatch(/^✅/);
      expect(room.discord.requests(sent.token)).toHaveLength(5);
      expect(workOf(ada)).toMatchObject(GRADED_ONCE);
    },
  );

  it("the verdict arrives although the response to the acknowledgement was lost", async () => {
    const sent = await sendSlow(room.newcomer(), {
      first: ({ token }) => room.discord.faults.dropResponse(`${token}/callback`),
    });
    expect(titleOf(await resultOf(sent))).toMatch(/^✅/);
    // The bot cannot know that its acknowledgement counted, until Discord refuses the next.
    expect(new Set(room.discord.takeRefusals().map(({ code }) => code))).toEqual(new Set([40060]));
  });

  it("the verdict arrives although the connection closes on the acknowledgement and on the edit", async () => {
    const ada = room.newcomer();
    const sent = await sendSlow(ada, {
      first({ token }) {
        room.discord.faults.closeConnection(`${token}/callback`, { acts: false });
        room.discord.faults.closeConnection(/^PATCH \/webhooks/, { acts: false });
      },
    });
    expect(wholeText(await resultOf(sent))).toMatchInlineSnapshot(`
      "✅ Nine lives: passed
      ⭐ **+10 points**. You have 10 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
    expect(room.discord.requests(sent.token)).toHaveLength(4);
    expect(workOf(ada)).toMatchObject(GRADED_ONCE);
  });

  it("a pass is not called an error when its whole verdict cannot be delivered", async () => {
    const sent = await sendSlow(room.newcomer(), {
      first: () => room.discord.faults.answer(/^PATCH \/webhooks/, 403),
    });
    expect(wholeText(await resultOf(sent))).toMatchInlineSnapshot(`
      "✅ Nine lives: passed
      ⭐ **+10 points**.
      This result came late, but it counts.
      [Next exercise] [Solution]
      [Progress]"
    `);
  });

  it("a page turns, a form opens and Share posts although the response was lost", async () => {
    const ada = room.newcomer();
    const losing = (sent: Interaction): Interaction => {
      room.discord.faults.dropResponse(`${sent.token}/callback`);
      return sent;
    };
    const page = await ada.command("me privacy").reply();
    const [turn, form] = [losing(ada.click(page, "Hide me")), losing(ada.command("run"))];
    const share = losing(ada.click(await ada.command("progress").reply(), "Share"));
    await share.reply("shared their progress");
    await room.bot.restart();
    expect(turn.replies.map(wholeText)).toMatchInlineSnapshot(`
      [
        "🙈 You are **hidden**: your name is on no board and in none of my posts, and others can't open your /progress. Moderators see you only as a count. You still earn points and keep your streak.

      These stay as they are:
      - What you post with **Share**, which shows your name
      - What you or others wrote in channels and threads
      - A thanks from before Dunder 1.2, if I can no longer find it

      For this server I keep your id, name and settings, what you read, the code you send, what you share, and your results. /me export gives you all of it, and /me delete erases it.
      [Show me]",
      ]
    `);
    expect(room.discord.requests(form.token)).toHaveLength(2);
    expect(room.discord.takeRefusals().map(({ code }) => code)).toEqual([40060, 40060, 40060]);
  });

  it("Share can be pressed again when the post failed", async () => {
    const ada = room.newcomer();
    const progress = await ada.command("progress").reply();
    room.discord.faults.answer(/^POST \/webhooks/, 403);
    await ada.click(progress, "Share").reply("my fault");
    expect((await ada.click(progress, "Share").reply("shared their progress")).visibleTo).toBeUndefined();
  });

  it("a verdict comes as a new message when its placeholder is gone", async () => {
    const ada = room.newcomer();
    const sent = await sendSlow(ada, { meanwhile: ({ originalId }) => ada.delete({ id: originalId ?? "" }) });
    expect((await sent.reply(/^✅/, 60_000)).visibleTo).toBe(ada.id);
    expect(new Set(room.discord.takeRefusals().map(({ code }) => code))).toEqual(new Set([10008]));
  });

  it("a page that cannot turn in an archived thread comes as a new message", async () => {
    const ada = room.newcomer();
    const thread = room.server.channels[0]?.startThread(ada.post("A question").id, "Help");
    const page = await ada.command("me privacy", {}, thread).reply();
    thread?.updateThread({ archived: true });
    expect((await ada.click(page, "Hide me").reply("**hidden**")).id).not.toBe(page.id);
    expect(room.discord.takeRefusals().map(({ code }) => code)).toEqual([50083]);
  });

  it("a dropped gateway is resumed without a new login, and grading goes on", async () => {
    const { gateway } = room.discord;
    const { identifies, resumes } = gateway;
    const ada = room.newcomer();
    const sent = await sendSlow(ada, { meanwhile: () => gateway.drop() });
    expect(titleOf(await resultOf(sent))).toMatch(/^✅/);
    await room.discord.waitFor("the bot to resume", () => gateway.resumes > resumes);
    expect((await ada.command("progress").reply()).text).toContain("**10 points**");
    expect(gateway.identifies).toBe(identifies);
  });

  it("a session that cannot be resumed is replaced, without greeting the server again", async () => {
    room.discord.gateway.drop({ resumable: false });
    await room.discord.botReady();
    expect(titleOf(await room.newcomer().command("lesson").reply())).toBe("A first cat");
    expect(room.discord.requests(/^POST \/channels/)).toEqual([]);
  });

  it("an interaction delivered twice is graded and answered once, even across a restart", async () => {
    const ada = room.newcomer();
    const sent = await send(ada);
    sent.deliver();
    await resultOf(sent);
    const answers = sent.replies.length;
    await room.bot.restart();
    sent.deliver();
    await ada.command("help").reply();
    expect(sent.replies).toHaveLength(answers);
    expect(workOf(ada)).toMatchObject(GRADED_ONCE);
  });

  it("a token that expires costs no points, is tried once, and stays out of the log", async () => {
    const ada = room.newcomer();
    const sent = await sendSlow(ada, { meanwhile: (acknowledged) => acknowledged.expire() });
    await expect.poll(() => room.bot.logs(), { timeout: 30_000 }).toContain("Discord did not take an answer");
    expect(room.discord.takeRefusals().map(({ code }) => code)).toEqual([50027]);
    expect((await ada.command("exercise", { name: "cat-lives" }).reply()).text).toContain("Solved");
    expect(workOf(ada)).toMatchObject(GRADED_ONCE);
    for (const secret of [sent.token, room.discord.token, "lives = 9"])
      expect(room.bot.logs()).not.toContain(secret);
  });

  it("a file that cannot be downloaded is asked for again, at no cost", async () => {
    const ada = room.newcomer();
    room.discord.faults.answer("lost.py", 500);
    const file = { name: "lost.py", data: NINE_LIVES };
    expect(
      wholeText(await resultOf(ada.command("submit", { exercise: "cat-lives", file }))),
    ).toMatchInlineSnapshot(`
      "I couldn't download \`lost.py\` from Discord. Please send it again.

      This doesn't count as an attempt.
      [Try again]"
    `);
    expect(workOf(ada)?.attempts).toBe(0);
  });
});

describe("after a restart", () => {
  it("an old Submit button works, and a form that was dismissed and reopened is graded once", async () => {
    const ada = room.newcomer();
    const statement = await ada.command("exercise", { name: "cat-lives" }).reply();
    const dismissed = await ada.click(statement, "Open the form").modal();
    await room.bot.restart();
    const reopening = ada.click(statement, "Open the form");
    expect(await codeIn(reopening)).toContain("lives = 8");
    const reopened = await reopening.modal();
    expect(reopened.custom_id).toBe(dismissed.custom_id);
    expect(titleOf(await resultOf(ada.submit(reopened, { code0: NINE_LIVES })))).toMatch(/^✅/);
    expect(workOf(ada)).toMatchObject(GRADED_ONCE);
  });

  it("the commands are registered again only if they differ", async () => {
    await room.bot.restart();
    expect(room.discord.registrations).toBe(1);
    await room.bot.restart(() => {
      Object.assign(room.discord.commands.find(({ name }) => name === "run")?.options?.[0] ?? {}, {
        description: "Older",
      });
    });
    expect(room.discord.registrations).toBe(2);
  });
});
