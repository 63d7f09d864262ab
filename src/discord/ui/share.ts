import {
  type AnyThreadChannel,
  type APIEmbed,
  ComponentType,
  channelMention,
  MessageFlags,
  userMention,
} from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import { withCommandMentions } from "../framework/command-mentions.js";
import type { Download } from "../framework/download.js";
import { Refusal } from "../framework/errors.js";
import type { ButtonPress } from "../framework/feature.js";
import { deferReplace, followUp, replaceButtons } from "../framework/replies.js";
import { usableThread } from "../framework/threads.js";
import {
  type ActionRow,
  type AttachedFile,
  type Button,
  buttonRows,
  MAX,
  notice,
  textFile,
} from "./message.js";
import { excerpt, paragraphs } from "./text.js";
import { fromNow } from "./time-text.js";

const LARGEST_COPY = 1024 * 1024;
/** The bot's messages are exempt from slow mode, so a longer slow mode replaces this. */
const COOLDOWN_MS = 30_000;

export interface Shared {
  /** Markdown that follows the member's name, such as "ran this:". */
  did: string;
  code?: string;
  /** Whether the private message's own embeds and files go along. */
  withMessage: boolean;
  buttons: Button[];
}

/** Posts in the channel what a member has seen in private, once. */
export type Share = (press: ButtonPress, shared: Shared) => Promise<void>;

function withShareDisabled(rows: ActionRow[], customId: string): ActionRow[] {
  return rows.map((row) => ({
    ...row,
    components: row.components.map((one) =>
      one.type === ComponentType.Button && "custom_id" in one && one.custom_id === customId
        ? { ...one, label: "Shared", disabled: true }
        : one,
    ),
  }));
}

/** Without the keys that Discord adds on delivery, and without the footer, which speaks to the member alone. */
function embedsOf({ message }: ButtonPress): APIEmbed[] {
  return message.embeds.map(({ data: { color, author, title, description, fields } }) => ({
    color,
    author: author && { name: author.name },
    title,
    description,
    fields,
  }));
}

async function filesOf({ message }: ButtonPress, download: Download): Promise<AttachedFile[]> {
  const copies = await Promise.allSettled(
    message.attachments.map(async (file) => ({
      name: file.name,
      attachment: await download(file, LARGEST_COPY),
    })),
  );
  // An attachment's address expires, and the message is worth sharing without it.
  return copies.flatMap((copy) => (copy.status === "fulfilled" ? copy.value : []));
}

/** What is shared from the daily channel goes into the latest post's thread, which keeps that channel short. */
async function dailyThread(study: MemberStudy, press: ButtonPress): Promise<AnyThreadChannel | undefined> {
  const [post] = study.daily.latest(press.guildId, 1);
  if (post?.channelId !== press.channelId || !post.messageId) return undefined;
  // A thread that is not cached takes a request to find, which may outlast the three seconds for a first answer.
  if (!press.guild.channels.cache.has(post.messageId)) await deferReplace(press);
  return usableThread(press.guild, post.messageId);
}

function requireMayPost(press: ButtonPress, thread: AnyThreadChannel | undefined): void {
  // The bot is told of every channel, but not of private threads. So a channel that it does not know is a thread.
  const inThread = thread !== undefined || (press.channel?.isThread() ?? true);
  if (!press.memberPermissions.has(inThread ? "SendMessagesInThreads" : "SendMessages"))
    throw new Refusal(
      "You can't post in this channel. Use the command in one where you can, and share from there.",
    );
}

export function createShare(study: MemberStudy, download: Download): Share {
  const underWay = new Set<string>();
  /** When each member may share again. */
  const cooldowns = new Map<string, number>();

  /** Returns the way to undo it. */
  function startCooldown(press: ButtonPress, thread: AnyThreadChannel | undefined): () => void {
    const now = study.clock.now();
    for (const [member, until] of cooldowns) if (until <= now) cooldowns.delete(member);
    const member = `${press.guildId}/${press.user.id}`;
    const until = cooldowns.get(member);
    if (until !== undefined)
      throw new Refusal(`You have just shared something. You can share again ${fromNow(until)}.`);
    const slowModeSeconds = (thread ?? press.channel)?.rateLimitPerUser ?? 0;
    cooldowns.set(member, now + Math.max(COOLDOWN_MS, slowModeSeconds * 1000));
    return () => cooldowns.delete(member);
  }

  async function post(
    press: ButtonPress,
    shared: Shared,
    thread: AnyThreadChannel | undefined,
  ): Promise<void> {
    const { did, code, withMessage, buttons } = shared;
    // Anyone can copy a display name, but a mention shows who really posted this. It pings nobody.
    const intro = `${userMention(press.user.id)} ${did}`;
    const shown = code
      ? excerpt(code, { limit: MAX.content - intro.length - 2, lines: 40, language: "python" })
      : undefined;
    const files = [
      ...(code && !shown?.whole ? [textFile("code.py", code)] : []),
      ...(withMessage ? await filesOf(press, download) : []),
    ];
    const view = {
      content: paragraphs(intro, shown?.markdown),
      embeds: withMessage ? embedsOf(press) : [],
      files: thread && !thread.permissionsFor(press.client.user)?.has("AttachFiles") ? [] : files,
      components: buttonRows(buttons),
    };
    if (!thread) return followUp(press, view, { isPublic: true });
    await thread.send({
      ...withCommandMentions(press.client, view),
      flags: MessageFlags.SuppressNotifications,
    });
  }

  return async (press, shared) => {
    if (study.servers.settings(press.guildId).sharingOff)
      throw new Refusal("The moderators have turned **Share** off in this server.");
    if (underWay.has(press.message.id)) return deferReplace(press);
    underWay.add(press.message.id);
    const rows = press.message.components.map((row) => row.toJSON()) as ActionRow[];
    const undo: (() => unknown)[] = [];
    let thread: AnyThreadChannel | undefined;
    try {
      thread = await dailyThread(study, press);
      requireMayPost(press, thread);
      undo.push(startCooldown(press, thread));
      await replaceButtons(press, withShareDisabled(rows, press.customId));
      undo.push(() => replaceButtons(press, rows));
      await post(press, shared, thread);
    } catch (error) {
      // Nothing was shared, so the member can try again at once.
      for (const step of undo) await step();
      throw error;
    } finally {
      underWay.delete(press.message.id);
    }
    if (thread) await followUp(press, notice(`📣 I have shared it in ${channelMention(thread.id)}.`));
  };
}
