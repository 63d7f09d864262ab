import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished } from "vitest";
import type { Interaction, Member } from "../../src/fake-discord/index.js";
import { listDailyBackups } from "../../src/store/daily-backups.js";
import { installBot } from "../support/bot-process.js";
import { startEngineProxy } from "../support/engine-proxy.js";
import { lacksDocker } from "../support/sandbox.js";
import { codeIn, fillIn, press, SHARED_STACK, STACK, submit, titleOf } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const VERDICT = /^[✅❌]/m;
const PATIENTLY = { timeout: 60_000, interval: 250 };
/** `npm run test:crashes` raises it. */
const KILLS = Number(process.env.DUNDER_TEST_KILLS ?? 2);
/** Each kill would otherwise throw away many containers that were ready. The first test has the default. */
const FEW_SPARES = { DUNDER_MAX_WAITING: "1" };

/** All the forms are open first, so that the submissions arrive together. */
async function sendTogether(members: Member[], code: string): Promise<Interaction[]> {
  const opened = await Promise.all(
    members.map(async (member) => ({
      member,
      form: await member.command("submit", { exercise: "stack" }).modal(),
    })),
  );
  return opened.map(({ member, form }) => member.submit(form, { code0: code }));
}

function query(dataDir: string, sql: string): unknown[] {
  const database = new Database(join(dataDir, "dunder.db"));
  try {
    return database.prepare(sql).pluck().all();
  } finally {
    database.close();
  }
}

describe.skipIf(lacksDocker("the bot as a process"))("a real bot process", () => {
  it("keeps a member's work through SIGKILL, and leaves no container behind", async () => {
    const { discord, server, dataDir, start, containers } = await installBot();
    const first = await start();
    expect(first.output()).toMatch(
      /https:\/\/discord\.com\/\S*oauth2\/authorize\?client_id=\d+&scope=bot\+applications\.commands&permissions=\d+/,
    );
    expect(existsSync(join(dataDir, "heartbeat"))).toBe(true);

    const ada = server.join("ada");
    const page = await ada.command("lesson", { topic: "instance-methods/answer-with-return" }).reply();
    const failed = await submit(ada, "stack", SHARED_STACK);
    expect(titleOf(failed)).toMatch(/^❌/);
    expect(titleOf(await fillIn(ada.click(failed, "Try again"), { code0: STACK }))).toMatch(/^✅/);

    await expect.poll(() => listDailyBackups(dataDir), PATIENTLY).toHaveLength(1);

    const orphans = await containers();
    expect(orphans).not.toEqual([]);
    await first.kill("SIGKILL");
    const second = await start();
    expect((await ada.command("progress").reply()).text).toMatch(
      /\*\*20 points\*\*.*\*\*1 of \d+\*\* exercises/s,
    );
    expect(await codeIn(ada.click(failed, "Try again"))).toContain("self._items = []");
    expect(titleOf(await press(ada, page, "Next"))).not.toBe(titleOf(page));
    await expect
      .poll(async () => (await containers()).filter((id) => orphans.includes(id)), PATIENTLY)
      .toEqual([]);

    expect(discord.registrations).toBe(1);
    for (const secret of [discord.token, "_items"])
      expect(first.output() + second.output()).not.toContain(secret);

    // When its token is reset, the bot ends instead of logging in again and again.
    discord.world.token = "a.new.token";
    discord.gateway.drop({ resumable: false });
    expect(await second.exited).toBe(2);
    expect(second.output()).toContain("does not accept DISCORD_TOKEN");
    expect(discord.takeRefusals().map(({ code }) => code)).toEqual([4004]);
  });

  it("queues slow code, finishes the running jobs on SIGTERM, and grades the rest when it is back", async () => {
    const { server, dataDir, start, containers } = await installBot();
    const bot = await start({ DUNDER_JOBS: "1", DUNDER_MAX_WAITING: "1" });
    // The first answer runs until the time limit ends it, so the others are still queued at the signal.
    const sent = await sendTogether([server.join("first")], "class Stack:\n    while True:\n        pass");
    await sent[0]?.acknowledged();
    const others = Array.from({ length: 9 }, (_, at) => server.join(`member${at}`));
    sent.push(...(await sendTogether(others, STACK)));
    await Promise.all(sent.map((one) => one.acknowledged()));
    const last = sent.at(-1);
    await last?.reply(/You are number \*\*\d+\*\* in the queue/);

    expect(await bot.kill("SIGTERM")).toBe(0);
    expect(sent[0]?.replies.at(-1)?.text).toMatch(VERDICT);
    expect(wholeText(last?.replies.at(-1))).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      🔄 I'm restarting. Your answer is saved, and I'll grade it as soon as I'm back. If nothing appears here in a few minutes, send it again.
      [Try again]"
    `);
    expect(await containers()).toEqual([]);
    expect(existsSync(join(dataDir, "heartbeat"))).toBe(false);

    await start(FEW_SPARES);
    await Promise.all(sent.map((one) => one.reply(VERDICT, PATIENTLY.timeout)));
    expect(query(dataDir, "select count(*) from attempts group by user_id")).toEqual(Array(10).fill(1));
  });

  it("tells a member the result that was recorded just before a kill, and leaves one that was shown", async () => {
    const { discord, server, dataDir, start } = await installBot();
    const bot = await start(FEW_SPARES);
    const [ada, ben] = [server.join("ada"), server.join("ben")];
    // The download waits for the acknowledgement, so that the verdict has to come as an edit.
    const download = discord.faults.holdResponse("kept.py");
    const kept = ada.command("submit", { exercise: "stack", file: { name: "kept.py", data: STACK } });
    discord.faults.answer(`${kept.token}/messages`, 429, { times: Infinity, retryAfterSeconds: 600 });
    await kept.acknowledged().finally(download.release);
    await expect.poll(() => query(dataDir, "select points from attempts"), PATIENTLY).toEqual([20]);
    const shown = await submit(ben, "stack", STACK);
    await bot.kill("SIGKILL");
    await discord.botGone();
    discord.faults.clear();

    await start(FEW_SPARES);
    expect((await kept.reply(VERDICT)).text).toMatch(/^✅.*\+20 points/ms);
    await expect.poll(() => query(dataDir, "select 1 from pending_submissions"), PATIENTLY).toEqual([]);
    expect(discord.latest(shown)?.text).toBe(shown.text);
    expect(query(dataDir, "select points from attempts")).toEqual([20, 20]);
  });

  it("loses no acknowledged submission and gives no points twice, when killed during bursts", {
    timeout: KILLS * 90_000,
  }, async () => {
    const { discord, server, dataDir, start, containers } = await installBot();
    let bot = await start(FEW_SPARES);
    for (let kill = 0; kill < KILLS; kill++) {
      const sent = await sendTogether(
        Array.from({ length: 8 }, (_, at) => server.join(`member${kill}-${at}`)),
        STACK,
      );
      // Each kill comes at another point of the burst, counted in the replies that the bot has sent.
      const moment = 1 + ((kill * 5) % sent.length);
      await discord.waitFor(`${moment} replies`, () => sent.flatMap((one) => one.replies).length >= moment);
      await bot.kill("SIGKILL");
      await discord.botGone();
      const idsWhere = (test: (one: Interaction) => unknown) => sent.filter(test).map(({ id }) => id);
      const shown = idsWhere(({ replies }) => replies.some(({ text }) => VERDICT.test(text)));
      const attempts = () => query(dataDir, "select interaction_id from attempts");
      expect(attempts(), `killed after ${moment} replies`).toEqual(expect.arrayContaining(shown));

      bot = await start(FEW_SPARES);
      await expect.poll(() => query(dataDir, "select 1 from pending_submissions"), PATIENTLY).toEqual([]);
      expect(attempts(), `killed after ${moment} replies`).toEqual(
        expect.arrayContaining(idsWhere((one) => one.acknowledgement)),
      );
      await Promise.all(sent.filter((one) => one.acknowledgement).map((one) => one.reply(VERDICT)));
    }
    await bot.kill();
    expect(
      query(dataDir, "select distinct sum(points) from attempts where verdict = 'passed' group by user_id"),
    ).toEqual([20]);
    expect(query(dataDir, "pragma integrity_check")).toEqual(["ok"]);
    await expect.poll(containers, PATIENTLY).toEqual([]);
    // A submission that was saved but never acknowledged is graded too, and its verdict has nowhere to go.
    expect(discord.takeRefusals().filter(({ code }) => code !== 10015)).toEqual([]);
  });

  it.skipIf(process.platform !== "linux")(
    "says that a full disk or a stopped engine is its own fault, and recovers",
    async () => {
      const proxy = await startEngineProxy();
      onTestFinished(() => proxy.remove());
      const { discord, server, dataDir, start } = await installBot();
      const bot = await start({ ...FEW_SPARES, DOCKER_HOST: proxy.candidate.address });
      const ada = server.join("ada");
      // With this limit every write to a file fails, as on a full disk.
      const limitFiles = (bytes: string) =>
        execFileSync("prlimit", [`--pid=${bot.pid}`, `--fsize=${bytes}:`]);

      limitFiles("0");
      const diskFull = await submit(ada, "stack", STACK);
      expect(wholeText(diskFull)).toMatchInlineSnapshot(`
        "🔧 **This is my fault, not yours.** I couldn't save that, because my disk is full or failing. Please tell a moderator.

        This doesn't count as an attempt. What you sent is attached.
        [Try again]
        📎 code.py"
      `);
      expect(diskFull.attachments.map((file) => String(discord.download(file)))).toEqual([STACK]);
      expect((await ada.command("lesson").reply()).text).toContain("Page 1 of");
      limitFiles("unlimited");

      await proxy.stop();
      const engineDown = await submit(ada, "stack", STACK);
      expect(wholeText(engineDown)).toMatchInlineSnapshot(`
        "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
        🔧 **This is my fault, not yours.** I can't run Python right now. Try again in a minute, and tell a moderator if it lasts.

        This doesn't count as an attempt. Your code is saved.
        [Try again]"
      `);
      expect((await ada.command("lesson").reply()).text).toContain("Page 1 of");
      expect(query(dataDir, "select 1 from attempts")).toEqual([]);

      await proxy.start();
      const tryAgain = async () => titleOf(await fillIn(ada.click(engineDown, "Try again"), {}));
      await expect.poll(tryAgain, { ...PATIENTLY, interval: 3000 }).toMatch(/^✅/);
      for (const secret of [discord.token, "_items"]) expect(bot.output()).not.toContain(secret);
    },
  );
});
