import { describe, expect, it } from "vitest";
import { exerciseFile, testCourse } from "../../support/study.js";
import { press, useStudyRoom } from "../../support/study-room.js";

const literal = ["`/me`", "`/me dance`", "`/dance`", "`/lesson 3`", "`` `/help` ``", "```\n`/help`\n```"];
const room = useStudyRoom({
  course: testCourse(
    1,
    exerciseFile("mentions", { statement: ["Use `/me export`.", ...literal].join("\n\n") }),
    exerciseFile("crowded", { statement: "`/help` ".repeat(400) }),
  ),
});
const idOf = (name: string) => room.discord.commands.find((command) => command.name === name)?.id;
const statement = async (name: string) => (await room.newcomer().command("exercise", { name }).reply()).text;

describe("a command named in a message", () => {
  it("becomes a mention if it can be run, and stays as it is inside code", async () => {
    const text = await statement("mentions");
    expect(text).toContain(`Use </me export:${idOf("me")}>.`);
    for (const each of literal) expect(text).toContain(each);
  });

  it("stays as it is where the mentions would make the message too long", async () => {
    expect(await statement("crowded")).toContain("`/help` `/help`");
  });

  it("can be tapped in /help, for each command without subcommands", async () => {
    const { text } = await room.newcomer().command("help").reply();
    for (const name of ["lesson", "exercise", "submit", "run", "review", "progress", "daily", "leaderboard"])
      expect(text).toContain(`</${name}:${idOf(name)}>`);
  });
});

describe("the note on link previews", () => {
  const NOTE = "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.";

  it("is in plain text above a member's first reply, and no later one", async () => {
    const ada = room.server.join("ada");
    const first = await ada.command("lesson").reply();
    expect(first.content).toBe(NOTE);
    expect((await press(ada, first, "Next")).content).toBe("");
  });

  it("waits for the first message when a form comes first", async () => {
    const bob = room.server.join("bob");
    const form = await bob.command("submit", { exercise: "e1" }).modal();
    expect((await bob.submit(form, { code0: " " }).reply()).content).toBe(NOTE);
  });

  it("is in /help once, for anyone", async () => {
    for (const member of [room.server.join("eve"), room.newcomer()])
      expect((await member.command("help").reply()).content.split(NOTE)).toHaveLength(2);
  });

  it("is in the welcome", async () => {
    const server = room.discord.addServer("New group", { withBot: false });
    server.addBot();
    expect((await server.channels[0]?.waitForMessage("Hello"))?.content.split("\n").at(-1)).toBe(NOTE);
  });
});
