import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import type { Member, Message } from "../../../../../src/fake-discord/index.js";
import { block } from "../../../../support/grader.js";
import { idsOf, resultOf, type StudyRoom } from "../../../../support/study-room.js";

export const PIGGY_BANK = `class PiggyBank:
    def __init__(self):
        self.coins = 0

    def add(self, coins):
        if coins < 0:
            raise ValueError("no taking out")
        self.coins += coins

    def total(self):
        return self.coins`;

export const exerciseFile = ({ fields = "id: piggy-bank", title = "Piggy bank", total = "5" } = {}): string =>
  [
    `---\n${fields}\n---\n# ${title}`,
    "Write `PiggyBank`, for a café’s tips.",
    "## Checks",
    "### Coins add up",
    block("pycon", `>>> bank = PiggyBank()\n>>> bank.add(2)\n>>> bank.add(3)\n>>> bank.total()\n${total}`),
    "## Solution",
    block("python", PIGGY_BANK),
  ].join("\n\n");

export const lessonFile = (id: string, output = "2"): string =>
  [
    `---\nkind: lesson\nid: ${id}\n---\n# Sums`,
    "## One and one",
    "Python adds.",
    block("python", "print(1 + 1)"),
    block("output", output),
  ].join("\n\n");

/** A server of its own, so that what one test adds or retires is in no other's course. */
export async function newGroup({ discord, bot }: StudyRoom) {
  const id = randomUUID().slice(0, 8);
  const server = discord.addServer(`Group ${id}`, { withBot: false });
  server.addBot();
  // The limit on programs a minute counts by user, in all servers together.
  const [mo, ada] = [server.join(`mo-${id}`, { moderator: true }), server.join("ada")];
  // A first reply has a note on link previews, which would be in every snapshot.
  for (const member of [mo, ada]) bot.study.members.seen(idsOf(member), member.user.username);
  await server.channels[0]?.waitForMessage(() => true);
  return { server, mo, ada };
}

export const addFile = (moderator: Member, data: string | Buffer, name = "mine.md"): Promise<Message> =>
  resultOf(moderator.command("mod add", { file: { name, data } }));

export async function attached(room: StudyRoom, message: Message, name: string): Promise<string> {
  const file = message.attachments.find(({ filename }) => filename === name);
  expect(message.attachments.map(({ filename }) => filename)).toContain(name);
  return file ? String(await room.discord.download(file)) : "";
}
