import { type AnyThreadChannel, type APIEmbed, ComponentType, channelMention, userMention } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { Download } from "../framework/download.js";
import { Refusal } from "../framework/errors.js";
import type { ButtonPress } from "../framework/feature.js";
import { deferReplace, followUp, ignorePress, replaceButtons } from "../framework/replies.js";
import { memberOf } from "../framework/services.js";
import { usableThread } from "../framework/threads.js";
import type { MessageKind } from "../outbox/message-kind.js";
import { type ActionRow, type Button, buttonRows, MAX, notice, textFile, type View } from "../ui/message.js";
import { excerpt, paragraphs } from "../ui/text.js";
import { fromNow } from "../ui/time-text.js";
import { type Posting, postFor } from "./posting.js";

const LARGEST_COPY = 1024 * 1024;
/** The bot's messages are exempt from slow mode, so a longer slow mode replaces this. */
const COOLDOWN_MS = 30_000;

const OUT_OF_REACH =
  "📣 I have shared it. I can't see this channel, so the post stays if you erase your data. A moderator can delete it.";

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

/** A post as it is stored. All that can be shared is text. */
type Post = Omit<View, "files"> & { files: { name: string; text: string }[] };

/** The member chose to post it under their name, so hiding leaves it as it is. Erasing deletes it. */
export const shareKind = (study: MemberStudy): MessageKind => ({
  isPostedByPress: true,
  render({ subject }) {
    const post = study.shares.get(subject)?.post as Post | undefined;
    return post && { ...post, files: post.files.map(({ name, text }) => textFile(name, text)) };
  },
});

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

async function filesOf({ message }: ButtonPress, download: Download): Promise<Post["files"]> {
  const copies = await Promise.allSettled(
    message.attachments.map(async (file) => ({
      name: file.name,
      text: String(await download(file, LARGEST_COPY)),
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

function requireMayShare(study: MemberStudy, press: ButtonPress, thread: AnyThreadChannel | undefined): void {
  // The bot is told of every channel, but not of private threads. So a channel that it does not know is a thread.
  const inThread = thread !== undefined || (press.channel?.isThread() ?? true);
  if (!press.memberPermissions.has(inThread ? "SendMessagesInThreads" : "SendMessages"))
    throw new Refusal(
      "You can't post in this channel. Use the command in one where you can, and share from there.",
    );
  const slowModeMs = ((thread ?? press.channel)?.rateLimitPerUser ?? 0) * 1000;
  const until = (study.shares.lastSharedAt(memberOf(press)) ?? 0) + Math.max(COOLDOWN_MS, slowModeMs);
  if (study.clock.now() < until)
    throw new Refusal(`You have just shared something. You can share again ${fromNow(until)}.`);
}

async function postOf(press: ButtonPress, shared: Shared, download: Download): Promise<Post> {
  const { did, code, withMessage, buttons } = shared;
  // Anyone can copy a display name, but a mention shows who really posted this. It pings nobody.
  const intro = `${userMention(press.user.id)} ${did}`;
  const shown = code
    ? excerpt(code, { limit: MAX.content - intro.length - 2, lines: 40, language: "python" })
    : undefined;
  return {
    content: paragraphs(intro, shown?.markdown),
    embeds: withMessage ? embedsOf(press) : [],
    files: [
      ...(code && !shown?.whole ? [{ name: "code.py", text: code }] : []),
      ...(withMessage ? await filesOf(press, download) : []),
    ],
    components: buttonRows(buttons),
  };
}

export function createShare(posting: Posting, download: Download): Share {
  const { study } = posting;
  /** The members whose post is on its way, so that a double press makes one. */
  const underWay = new Set<string>();

  async function share(press: ButtonPress, shared: Shared): Promise<void> {
    const thread = await dailyThread(study, press);
    requireMayShare(study, press, thread);
    const rows = press.message.components.map((row) => row.toJSON()) as ActionRow[];
    await replaceButtons(press, withShareDisabled(rows, press.customId));
    const key = `share:${press.id}`;
    let canTakeBack: boolean;
    try {
      const post = await postOf(press, shared, download);
      const mayAttach = !thread || thread.permissionsFor(press.client.user)?.has("AttachFiles");
      study.shares.add(memberOf(press), press.id, mayAttach ? post : { ...post, files: [] });
      canTakeBack = await postFor(posting, press, key, thread);
    } catch (error) {
      await replaceButtons(press, rows);
      // The outbox keeps its record of a post that may have arrived.
      if (!study.outbox.get(press.guildId, key)) study.shares.remove(press.id);
      throw error;
    }
    if (thread) await followUp(press, notice(`📣 I have shared it in ${channelMention(thread.id)}.`));
    else if (!canTakeBack) await followUp(press, notice(OUT_OF_REACH));
  }

  return async (press, shared) => {
    if (study.servers.settings(press.guildId).sharingOff)
      throw new Refusal("The moderators have turned **Share** off in this server.");
    if (underWay.has(press.user.id)) return ignorePress(press);
    underWay.add(press.user.id);
    await share(press, shared).finally(() => underWay.delete(press.user.id));
  };
}
