import { fileURLToPath } from "node:url";
import Database from "better-sqlite3";
import { ButtonStyle, ComponentType, MessageFlags } from "discord-api-types/v10";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { Course } from "../../src/course/course.js";
import { loadFolders } from "../../src/course/load.js";
import {
  type Channel,
  FakeDiscord,
  type FieldValues,
  type Interaction,
  type Member,
  type Message,
  prefilledText,
  type Server,
} from "../../src/fake-discord/index.js";
import type { Control } from "../../src/fake-discord/rules/components.js";
import type { MessageBody } from "../../src/fake-discord/rules/messages.js";
import { databasePath } from "../../src/store/database-file.js";
import type { EditorTarget } from "../../src/study/editor-links.js";
import { startTestBot, type TestBot, type TestBotOptions } from "./bot.js";
import { bundledCourse } from "./grader.js";

export const STACK = `class Stack:
    def __init__(self):
        self._items = []

    def push(self, item):
        self._items.append(item)

    def pop(self):
        return self._items.pop()

    def peek(self):
        return self._items[-1]

    def is_empty(self):
        return not self._items`;

export const SHARED_STACK = STACK.replace("def __init__(self):\n        self._items", "_items");

export const NINE_LIVES = "class Cat:\n    lives = 9";

/** A lesson with every kind of exercise, a project of two stages, and the bundled `stack` with its lesson. */
function roomCourse(): Course {
  const fixtures = loadFolders([fileURLToPath(new URL("../fixtures/study-room", import.meta.url))]);
  expect(fixtures.files.flatMap(({ problems }) => problems)).toEqual([]);
  const bundled = bundledCourse.items.filter(({ id }) => id === "instance-methods" || id === "stack");
  return new Course([...fixtures.course.items, ...bundled]);
}

export interface StudyRoom {
  bot: TestBot;
  discord: FakeDiscord;
  server: Server;
  /**
   * Someone who has done nothing yet, so that tests share the bot and nothing else. The bot knows their name,
   * so their first reply has no note on link previews.
   */
  newcomer(nickname?: string): Member;
}

/** One bot for a test file. After each test, Discord must have refused nothing and nobody was pinged. */
export function useStudyRoom(options: TestBotOptions = {}): StudyRoom {
  let joined = 0;
  const room = {
    newcomer(nickname) {
      const member = room.server.join(`member${++joined}`, { nickname });
      room.bot.study.members.seen(idsOf(member), nickname ?? member.user.username);
      return member;
    },
  } as StudyRoom;
  beforeAll(async () => {
    room.discord = await FakeDiscord.start();
    room.server = room.discord.addServer("Study group");
    room.bot = await startTestBot({ course: roomCourse(), ...options, discord: room.discord });
  });
  afterEach(() => {
    room.discord.faults.clear();
    expect(room.discord.takeRefusals()).toEqual([]);
    expect(room.discord.pings).toEqual([]);
  });
  afterAll(async () => {
    await room.bot.stop();
    await room.discord.close();
  });
  return room;
}

export const idsOf = (member: Member) => ({ serverId: member.server.id, userId: member.id });

/** The member's link to the web editor. The bot needs the option `editor`. */
export function editorLink(
  { bot }: StudyRoom,
  member: Member,
  id: string,
  kind: EditorTarget["kind"] = "exercise",
): string {
  const link = bot.study.editorLinks.linkTo(idsOf(member), { kind, id });
  if (!link) throw new Error("The bot made no link.");
  return link;
}

export const titleOf = (message: Message): string | undefined => message.embeds[0]?.title;

export const fieldOf = (message: Message, name: string): string | undefined =>
  message.embeds.flatMap(({ fields = [] }) => fields).find((field) => field.name.includes(name))?.value;

/** The letter under which a question shows an option. */
export const letterOf = (message: Message, option: string): string =>
  message.text.split(`.** ${option}`)[0]?.at(-1) ?? "";

/** The answer, past any place in the queue. */
export const resultOf = (interaction: Interaction): Promise<Message> =>
  interaction.reply(({ text }) => !text.includes("in the queue"));

export const press = (member: Member, message: Message, label: string | RegExp): Promise<Message> =>
  resultOf(member.click(message, label));

/** A private message from the bot with one control, such as an earlier version may have left. */
function messageWith({ discord, server }: StudyRoom, member: Member, control: Control): Message {
  const { world } = discord;
  const body: MessageBody = {
    content: "An old message",
    components: [{ type: ComponentType.ActionRow, components: [control] }],
    flags: MessageFlags.Ephemeral,
  };
  const [channel] = server.channels as [Channel];
  return world.messages.create(
    channel,
    world.bot,
    { body, uploads: [], via: "interaction" },
    { visibleTo: member.id },
  );
}

export function pressId(room: StudyRoom, member: Member, custom_id: string): Interaction {
  const button: Control = { type: ComponentType.Button, style: ButtonStyle.Primary, label: "Old", custom_id };
  return member.click(messageWith(room, member, button), "Old");
}

export function selectWithId(room: StudyRoom, member: Member, custom_id: string, value: string): Interaction {
  const menu: Control = { type: ComponentType.StringSelect, custom_id, options: [{ label: value, value }] };
  return member.select(messageWith(room, member, menu), value);
}

/** The code that a form holds when it opens. */
export const codeIn = async (opening: Interaction): Promise<string | undefined> =>
  prefilledText(await opening.modal(), "code0");

/** Fills in the form that `opening` opened. */
export async function fillIn(opening: Interaction, values: FieldValues): Promise<Message> {
  return resultOf(opening.facts.member.submit(await opening.modal(), values));
}

export const submit = (member: Member, exercise: string, code: string): Promise<Message> =>
  fillIn(member.command("submit", { exercise }), { code0: code });

/** The verdict as it is once it has a diagnosis, which the search adds a moment later. */
export async function submitForDiagnosis(member: Member, exercise: string, code: string): Promise<Message> {
  const form = await member.command("submit", { exercise }).modal();
  return member.submit(form, { code0: code }).reply(/💡 Look at line/);
}

export const run = (member: Member, code: string, stdin?: string): Promise<Message> =>
  fillIn(member.command("run"), { code0: code, stdin });

/** A review's id is the seed of its options' order, so a fixed id gives a fixed order. */
export function startReview(room: StudyRoom, member: Member, sessionId = "61"): void {
  room.bot.study.review.start(idsOf(member));
  const sqlite = new Database(databasePath(room.bot.dataDir));
  sqlite.prepare("UPDATE review_sessions SET id = ? WHERE user_id = ?").run(sessionId, member.id);
  sqlite.close();
}
