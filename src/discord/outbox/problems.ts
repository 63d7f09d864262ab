import { DiscordAPIError, type Guild, type RateLimitError, RESTJSONErrorCodes } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { ServerSettings } from "../../study/settings.js";
import { postingProblem } from "../framework/permissions.js";
import { escapeText, plural } from "../ui/text.js";

/** What the bot sends, as moderators read it in front of a problem. */
export const TASKS = {
  daily: "The daily exercise",
  board: "The leaderboard",
  winners: "The week's winners",
  threads: "Threads",
  pins: "Pinning",
  questions: "Questions",
  shares: "Posting with a button",
  edits: "Updating my posts",
  notices: "Notices to moderators",
  dms: "Direct messages",
  roles: "Roles",
} as const;
export type Task = keyof typeof TASKS;

/** The two tasks with a channel of their own. `dunder doctor` reads their problems from these columns. */
export const POSTS = {
  daily: { channel: "dailyChannelId", problem: "dailyProblem" },
  board: { channel: "boardChannelId", problem: "boardProblem" },
} as const;
export type Post = keyof typeof POSTS;
const isPost = (task: Task): task is Post => task in POSTS;

/** Stored in place of a reason when the channel is gone or closed to the bot, which can be checked at any time. */
export const CHANNEL_UNUSABLE = "channel-unusable";

/** Why Discord refused the latest post, given what is stored in a server's settings. */
export const storedRefusal = (stored: string | null): string | undefined =>
  stored && stored !== CHANNEL_UNUSABLE ? stored : undefined;

const REMEDIES: Record<string, string> = {
  [RESTJSONErrorCodes.MaximumNumberOfPinsReachedForTheChannel]: "Unpin a message in that channel.",
  [RESTJSONErrorCodes.MaximumActiveThreads]: "Close some of the server's threads.",
  [RESTJSONErrorCodes.ThreadLocked]: "Unlock the thread.",
  [RESTJSONErrorCodes.TwoFactorAuthenticationIsRequired]:
    "This server requires two-factor authentication for moderation, so the person who created this bot must turn it on for their own Discord account.",
};

/** What Discord answered, and what a moderator can do about it, in Markdown. */
export function refusalText(error: DiscordAPIError | RateLimitError): string {
  if (!(error instanceof DiscordAPIError))
    return `Discord asked me to wait ${plural(Math.round(error.retryAfter / 60_000), "minute")}. I will go on after that.`;
  const refused = `Discord refused it: ${escapeText(error.message.split("\n")[0] ?? "")} (${error.code}).`;
  return [refused, REMEDIES[error.code] ?? []].flat().join(" ");
}

export const storedProblem = (settings: ServerSettings, task: Task): string | null =>
  isPost(task) ? settings[POSTS[task].problem] : (settings.otherProblems?.[task] ?? null);

export function saveProblem(study: MemberStudy, serverId: string, task: Task, problem: string | null): void {
  const settings = study.servers.settings(serverId);
  if (storedProblem(settings, task) === problem) return;
  const otherProblems = { ...settings.otherProblems, [task]: problem ?? undefined };
  study.servers.configure(serverId, isPost(task) ? { [POSTS[task].problem]: problem } : { otherProblems });
}

/** Why the bot cannot do the task, in Markdown: what is wrong with its channel now, else why Discord last refused. */
export function currentProblem(study: MemberStudy, guild: Guild, task: Task): string | undefined {
  const settings = study.servers.settings(guild.id);
  const stored = storedRefusal(storedProblem(settings, task));
  if (!isPost(task)) return stored;
  const channelId = settings[POSTS[task].channel];
  return channelId ? (postingProblem(guild, channelId) ?? stored) : undefined;
}
