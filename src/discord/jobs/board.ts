import { type Guild, type Message, MessageFlags } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import { MINUTE } from "../../time/clock.js";
import { localDay } from "../../time/days.js";
import { type BoardSection, channelBoardView } from "../commands/leaderboard/views.js";
import { type PostChannel, pinProblem } from "../framework/permissions.js";
import { unlessDeleted } from "../framework/replies.js";
import type { MessageKind } from "../outbox/message-kind.js";
import { checkListedMembers } from "./check-membership.js";
import type { Posting } from "./posting.js";

const KEY = "leaderboard";
const SECTIONS = [
  { board: "week", count: 10 },
  { board: "term", count: 10 },
  { board: "streaks", count: 5 },
] as const;
/** Discord does not tell the bot of new or deleted messages, or of members who leave, so it checks this often. */
const CHECK_EVERY = 10 * MINUTE;

function sections(study: MemberStudy, serverId: string): BoardSection[] {
  // The first term's board is the all-time one, and is called that.
  const isFirstTerm = (study.term.current(serverId)?.number ?? 1) === 1;
  return SECTIONS.map(({ board, count }) => ({
    board: board === "term" && isFirstTerm ? "all" : board,
    rows: study.leaderboard.top(serverId, board, count),
  }));
}

export const boardKind = (study: MemberStudy): MessageKind => ({
  render({ guild: { id }, channelId }) {
    if (channelId !== study.servers.settings(id).boardChannelId) return undefined;
    const current = study.reports.currentWeek(id);
    const week = current && {
      lesson: study.courseOf(id).lesson(current.week.lessonId ?? ""),
      goal: current.goal,
    };
    return channelBoardView(sections(study, id), study.leaderboard.weekEndsAt(id), week);
  },
});

/**
 * Keeps one leaderboard message in each server, and keeps it easy to find: pinned, or else last in its channel.
 * Calls for one server must not overlap.
 */
export class ChannelBoard {
  /** By server: when Discord was last asked whether the message is still there. */
  readonly #checkedAt = new Map<string, number>();

  constructor(private readonly posting: Posting) {}

  checkAgain(serverId: string): void {
    this.#checkedAt.delete(serverId);
  }

  async refresh(guild: Guild): Promise<void> {
    const { study, sender, outbox } = this.posting;
    // Streaks lapse and weeks end without any write.
    outbox.stale.mark(guild.id, KEY);
    const { boardChannelId } = study.servers.settings(guild.id);
    if (!boardChannelId) return;
    const old = study.outbox.get(guild.id, KEY);
    if (old && old.channelId !== boardChannelId) {
      // This pass deletes the old board. If the bot may not, the new one must not wait for that.
      await outbox.update(guild);
      study.outbox.forget(old);
    }
    await sender.inChannel(guild, "board", (channel) => this.#show(channel));
  }

  async #show(channel: PostChannel): Promise<void> {
    const { study, outbox } = this.posting;
    const { guild } = channel;
    await checkListedMembers(study, guild, CHECK_EVERY, () =>
      sections(study, guild.id).flatMap(({ rows }) => rows),
    );
    const [row, now] = [await outbox.settle(guild, KEY), study.clock.now()];
    if (row?.messageId && !row.dropped) {
      if (Math.abs(now - (this.#checkedAt.get(guild.id) ?? -Infinity)) < CHECK_EVERY) return;
      const message = await unlessDeleted(channel.messages.fetch({ message: row.messageId, cache: false }));
      this.#checkedAt.set(guild.id, now);
      if (message && !(await this.#needsMoving(channel, message))) return;
      if (message) await outbox.remove(channel, row);
    }
    if (row) study.outbox.forget(row);
    const messageId = await outbox.send(channel, KEY, { flags: MessageFlags.SuppressNotifications });
    this.#checkedAt.set(guild.id, now);
    if (messageId) await this.#pin(channel, messageId);
  }

  /** Pins the board if it may. True if it is not pinned, and should be sent again below later messages. */
  async #needsMoving(channel: PostChannel, board: Message): Promise<boolean> {
    if (board.pinned || (await this.#pin(channel, board.id))) return false;
    const { study } = this.posting;
    const { dailyChannelId, zone } = study.servers.settings(channel.guildId);
    if (channel.id === dailyChannelId) {
      // The daily channel has room for it once a week, after the post of the week's first day.
      const openedAt = study.reports.currentWeek(channel.guildId)?.week.openedAt ?? 0;
      const post = study.daily.current(channel.guildId)?.post;
      const isFirstDay =
        post?.day === localDay(openedAt, zone) && post.day === study.servers.today(channel.guildId);
      return isFirstDay && BigInt(board.id) < BigInt(post.messageId ?? 0);
    }
    const last = (await channel.messages.fetch({ limit: 1, cache: false })).first();
    if (!last || last.id === board.id) return false;
    // The board waits for a quiet moment, so that it does not interrupt a conversation.
    return last.author.id === board.author.id || last.createdTimestamp <= study.clock.now() - CHECK_EVERY;
  }

  async #pin(channel: PostChannel, messageId: string): Promise<boolean> {
    if (pinProblem(channel.guild, channel.id)) return false;
    return this.posting.sender.attempt(channel.guildId, "pins", () => channel.messages.pin(messageId));
  }
}
