import { describe, expect, it } from "vitest";
import { codeIn, fillIn, press, titleOf, useStudyRoom } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom();
const PNG = Buffer.from([0x89, 0x50, 0x4e, 0x47]);

describe("/lesson", () => {
  it("starts a newcomer on the first page, in private", async () => {
    const ada = room.newcomer();
    const page = await ada.command("lesson").reply();
    expect(wholeText(page)).toMatchInlineSnapshot(`
      "Lesson 1 · Cats
      A first cat
      A class makes objects.
      \`\`\`python
      class Cat:
          lives = 9

      print(Cat().lives)
      \`\`\`
      **Output**
      \`\`\`
      9
      \`\`\`
      Page 1 of 4
      [Next] [Practise] [Lessons]
      [Edit and run] [Draw objects]
      [Jump to a page…]"
    `);
    expect(page.visibleTo).toBe(ada.id);
  });

  it("shows a marked page's picture unasked, drawing it once for everybody", async () => {
    const ada = room.newcomer();
    const first = await ada.command("lesson", { topic: "basket" }).reply((page) => page.embeds[0]?.image);
    expect(room.discord.download(first.embeds[0]?.image ?? { url: "" }).subarray(0, 4)).toEqual(PNG);
    const second = await room.newcomer().command("lesson", { topic: "basket" }).reply();
    expect(second.embeds[0]?.image).toBeDefined();
    const next = await press(ada, first, "Next");
    expect([next.embeds[0]?.image, next.attachments]).toEqual([undefined, []]);
  });

  it("turns pages in place, and resumes there after a restart", async () => {
    const ada = room.newcomer();
    const page = await ada.command("lesson").reply();
    await ada.select(page, "4. Takeaways").reply("Page 4 of 4");
    const turned = await press(ada, page, "Previous");
    expect([turned.id, titleOf(turned)]).toEqual([page.id, "Trap: the same list each call"]);
    await room.bot.restart();
    expect(titleOf(await ada.command("lesson").reply())).toBe("Trap: the same list each call");
  });

  it("does not put a late picture over the page to which the member has turned", async () => {
    await room.bot.restart();
    const ada = room.newcomer();
    const page = await ada.command("lesson", { topic: "basket" }).reply();
    await press(ada, page, "Next");
    await room
      .newcomer()
      .command("lesson", { topic: "basket" })
      .reply((other) => other.embeds[0]?.image);
    expect(room.discord.latest(page)?.text).toContain("Page 3 of 4");
  });

  it("finds a page by its text, and a lesson by its week", async () => {
    const ada = room.newcomer();
    const [best] = await ada.autocomplete("lesson", "topic", "mutable default");
    expect(best?.name).toBe("Trap: the same list each call · Cats");
    for (const topic of [best?.value, best?.name, "mutable default"])
      expect(titleOf(await ada.command("lesson", { topic }).reply())).toBe("Trap: the same list each call");
    expect((await ada.autocomplete("lesson", "topic", "")).map(({ value }) => value)).toEqual([
      "cats",
      "instance-methods",
    ]);
    await ada.select(await ada.command("lesson").reply(), "3. Trap: the same list each call").reply();
    expect((await ada.command("lesson", { topic: "week 1" }).reply()).text).toContain("Page 3 of 4");
  });

  it("offers near pages for a topic that it does not know", async () => {
    const ada = room.newcomer();
    const reply = await ada.command("lesson", { topic: "quantum basket" }).reply();
    expect(wholeText(reply)).toMatchInlineSnapshot(`
      "I found no page about \`quantum basket\`. Try another word, or one of these.
      [Trap: one basket for all]"
    `);
  });

  it("runs a page's code after editing, leads on from the result, and draws it", async () => {
    const ada = room.newcomer();
    const page = await ada.command("lesson").reply();
    const editing = ada.click(page, "Edit and run");
    const code = (await codeIn(editing))?.replace("9", "7");
    const result = await fillIn(editing, { code0: code });
    expect(wholeText(result)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      7
      \`\`\`
      [Edit and run] [Next page] [Share]
      [Step through] [Draw objects]"
    `);
    const again = await fillIn(ada.click(result, "Edit and run"), {});
    expect((await press(ada, again, "Next page")).text).toContain("Page 2 of 4");
    expect((await press(ada, page, "Draw objects")).embeds[0]?.image).toBeDefined();
  });

  it("leads from a page to its lesson's exercises", async () => {
    const ada = room.newcomer();
    expect(titleOf(await press(ada, await ada.command("lesson").reply(), "Practise"))).toBe("🧩 Nine lives");
  });

  it("says so when a page's lesson has been retired", async () => {
    const server = room.discord.addServer("Another group");
    const ada = server.join("ada");
    const page = await ada.command("lesson").reply();
    room.bot.study.content.retire(server.id, "cats");
    expect(wholeText(await press(ada, page, "Edit and run"))).toMatchInlineSnapshot(
      `"That lesson is no longer in this server's course. Use /lesson to open another one."`,
    );
  });
});

describe("/help", () => {
  it("names every command that a member has, and leads to the first page", async () => {
    const ada = room.newcomer();
    const help = await ada.command("help").reply();
    for (const { name } of ada.commands().filter(({ name }) => name !== "help"))
      expect(help.text).toContain(name);
    expect(titleOf(await press(ada, help, "Start reading"))).toBe("A first cat");
  });
});

describe("joining a server", () => {
  it("tells the moderators the next step, in a channel where it may write", async () => {
    const server = room.discord.addServer("New group", { channels: ["rules", "chat"], withBot: false });
    const [rules, chat] = server.channels;
    rules?.deny(server.everyone, "SendMessages");
    server.addBot();
    expect(wholeText(await chat?.waitForMessage("/mod setup"))).toMatchInlineSnapshot(`
      "👋 Hello! I'm Dunder, and I teach object-oriented Python. Anyone can start now with /lesson.

      **Moderators, one step is left:** press **Set up** or run /mod setup. I'll then open a lesson every week and post an exercise every day.

      -# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      [Start reading] [Set up] [Help]"
    `);
    expect(rules?.messages).toEqual([]);
  });
});
