import { expect, it, onTestFinished, vi } from "vitest";
import { parseContent } from "../../src/course/parse.js";
import { exerciseFile } from "../discord/commands/mod/content/samples.js";
import { startTestBot } from "../support/bot.js";
import { testCourse } from "../support/study.js";

vi.mock("../../src/course/parse.js", { spy: true });

it("parses the servers' own files before it is online, so that no command waits for that", async () => {
  const bot = await startTestBot({ course: testCourse() });
  onTestFinished(() => bot.stop());
  const server = bot.discord.addServer("Study group");
  bot.study.content.save(server.id, { id: "own", fileName: "own.md", text: exerciseFile() });
  await bot.restart();
  vi.mocked(parseContent).mockClear();
  expect(bot.study.courseOf(server.id).items).toHaveLength(testCourse().items.length + 1);
  expect(parseContent).not.toHaveBeenCalled();
});
