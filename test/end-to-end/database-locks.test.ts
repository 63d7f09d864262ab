import { execFileSync } from "node:child_process";
import Database from "better-sqlite3";
import { expect, it, onTestFinished, vi } from "vitest";
import { databasePath } from "../../src/store/database-file.js";
import { NINE_LIVES, press, submit, titleOf, useStudyRoom } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

// The spy finds the store's own connection, which no interface hands out.
const pragma = vi.spyOn(Database.prototype, "pragma");
const room = useStudyRoom();

function otherProgram(): Database.Database {
  const other = new Database(databasePath(room.bot.dataDir));
  onTestFinished(() => void other.close());
  return other;
}

/** Another process reads the files, since closing one here would drop this process's locks on it. */
function isOnDisk(text: string): boolean {
  const path = databasePath(room.bot.dataDir);
  const program = `for (const path of process.argv.slice(1)) process.stdout.write(require("fs").readFileSync(path))`;
  return execFileSync(process.execPath, ["--eval", program, path, `${path}-wal`], {
    maxBuffer: 2 ** 28,
  }).includes(text);
}

it("never waits for a lock", () => {
  const connection = pragma.mock.contexts.at(-1) as Database.Database;
  pragma.mockRestore();
  expect(connection.name).toBe(databasePath(room.bot.dataDir));
  expect(connection.pragma("busy_timeout", { simple: true })).toBe(0);
});

it("erases a member during a backup, and overwrites their code as soon as the backup ends", async () => {
  const ada = room.newcomer();
  await submit(ada, "cat-lives", `${NINE_LIVES}  # a-secret`);
  const backup = otherProgram();
  backup.exec("BEGIN; SELECT count(*) FROM attempts");
  await ada.click(await ada.command("me delete").reply(), "Erase everything").reply("is erased");
  expect(titleOf(await submit(room.newcomer(), "cat-lives", NINE_LIVES))).toMatch(/^✅/);
  expect(isOnDisk("a-secret")).toBe(true);
  backup.exec("COMMIT");
  await expect.poll(() => isOnDisk("a-secret"), { timeout: 30_000, interval: 500 }).toBe(false);
});

it("names another program's open write as the cause, serves what needs no write, and loses no code", async () => {
  const ada = room.newcomer();
  const privacy = await ada.command("me privacy").reply();
  const browser = otherProgram();
  browser.exec("BEGIN IMMEDIATE");
  expect(wholeText(await press(ada, privacy, "Hide me"))).toMatchInlineSnapshot(
    `"🔧 **This is my fault, not yours.** I couldn't save that, because another program is writing to my database. Try again in a minute, and tell a moderator if it lasts."`,
  );
  expect((await ada.command("progress").reply()).text).toContain("points");
  const refused = await submit(ada, "cat-lives", NINE_LIVES);
  expect(refused.attachments.map((file) => String(room.discord.download(file)))).toEqual([NINE_LIVES]);
  expect(room.bot.logs()).toContain("Another program is writing to");
  browser.exec("ROLLBACK");
  expect(titleOf(await submit(ada, "cat-lives", NINE_LIVES))).toMatch(/^✅/);
});
