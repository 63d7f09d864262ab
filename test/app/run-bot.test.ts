import { expect, it, onTestFinished, vi } from "vitest";
import { ServerContent } from "../../src/study/server-content.js";
import { exerciseFile } from "../discord/commands/mod/content/samples.js";
import { startTestBot } from "../support/bot.js";
import { testCourse } from "../support/study.js";

it("parses the servers' own files before it is online, so that no command waits for that", async () => {
  const bot = await startTestBot({ course: testCourse() });
  onTestFinished(() => bot.stop());
  const server = bot.discord.addServer("Study group");
  bot.study.content.save(server.id, { id: "own", fileName: "own.md", text: exerciseFile() });
  const logins = () => bot.discord.requests("/commands").length;
  const [before, loginsAtEachReading] = [logins(), [] as number[]];
  const { files } = ServerContent.prototype;
  const spy = vi.spyOn(ServerContent.prototype, "files");
  onTestFinished(() => spy.mockRestore());
  await bot.restart(() => {
    spy.mockImplementation(function (this: ServerContent, serverId) {
      loginsAtEachReading.push(logins());
      return files.call(this, serverId);
    });
  });
  expect(bot.study.courseOf(server.id).items).toHaveLength(testCourse().items.length + 1);
  expect([loginsAtEachReading, logins() > before]).toEqual([[before], true]);
});
