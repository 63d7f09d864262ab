import { expect, it, onTestFinished } from "vitest";
import { findEngine } from "../../src/sandbox/docker/engine.js";
import { startTestBot } from "../support/bot.js";
import { startEngineProxy } from "../support/engine-proxy.js";
import { lacksDocker, openDockerSandbox, PATIENTLY } from "../support/sandbox.js";
import { codeIn, idsOf, STACK, submit, titleOf } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

it.skipIf(lacksDocker("the bot while its engine is away"))(
  "keeps lessons and boards working while the engine is away, counts no attempt, and grades again by itself",
  async () => {
    const proxy = await startEngineProxy();
    onTestFinished(() => proxy.remove());
    const sandbox = await openDockerSandbox(
      { spares: { quiet: 1, busy: 1 } },
      await findEngine([proxy.candidate]),
    );
    onTestFinished(() => sandbox.close());
    const bot = await startTestBot({ sandbox });
    onTestFinished(() => bot.stop());
    const server = bot.discord.addServer("Study group");
    const [ada, bob] = [server.join("ada"), server.join("bob")];
    const attempts = () => {
      const stack = bot.study.courseOf(server.id).exercise("stack");
      return stack && bot.study.exercises.state(idsOf(ada), stack).attempts;
    };
    await submit(bob, "stack", STACK);

    await proxy.stop();
    const apology = await submit(ada, "stack", STACK);
    expect(wholeText(apology)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      🔧 **This is my fault, not yours.** I can't run Python right now. Try again in a minute, and tell a moderator if it lasts.

      This doesn't count as an attempt. Your code is saved.
      [Try again]"
    `);
    expect(attempts()).toBe(0);
    expect((await codeIn(ada.click(apology, "Try again")))?.trimEnd()).toBe(STACK);
    expect((await ada.command("lesson", { topic: "instance-methods" }).reply()).text).toContain("class ");
    expect((await ada.command("leaderboard").reply()).text).toMatch(/bob.*20/);

    await proxy.start();
    // Slowly, for a member may send only 20 jobs a minute.
    await expect
      .poll(async () => titleOf(await submit(ada, "stack", STACK)), { ...PATIENTLY, interval: 2000 })
      .toMatch(/^✅/);
    expect(attempts()).toBe(1);
    expect(bot.discord.takeRefusals()).toEqual([]);
  },
);
