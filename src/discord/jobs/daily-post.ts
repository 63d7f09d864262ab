// The day's post, and the two messages in its thread.

import { type Guild, MessageFlags, RESTJSONErrorCodes } from "discord.js";
import type { Task } from "../../course/task.js";
import type { Listing } from "../../practice/member-study.js";
import type { DailyPost } from "../../store/queries/daily.js";
import {
  postGreeting,
  postView,
  solutionOfferView,
  threadName,
  threadOpenerView,
  WITHDRAWN,
  withdrawnPostView,
} from "../commands/daily/post-view.js";
import { openChannel, type PostChannel, threadProblem } from "../framework/permissions.js";
import { isDiscordError, unlessDeleted } from "../framework/replies.js";
import type { Services } from "../framework/services.js";
import { fetchThread } from "../framework/threads.js";
import type { MessageKind, MessageKinds } from "../outbox/message-kind.js";
import type { View } from "../ui/message.js";
import type { Posting } from "./posting.js";

export function dailyPostKinds({ study, practice }: Services): MessageKinds {
  const ofPost = (view: (post: DailyPost, task: Task | undefined) => View): MessageKind => ({
    render({ guild, subject }) {
      const post = study.daily.post(guild.id, Number(subject));
      return post && view(post, practice.task(guild.id, post.exerciseId));
    },
  });
  return {
    post: {
      ...ofPost((post, task) => {
        const solvers = study.daily.solvers(post);
        return task
          ? postView(post, task, study.courseOf(post.serverId), solvers, study.editorLinks.isOn)
          : withdrawnPostView(post, solvers);
      }),
      onSent({ guild, subject }, messageId) {
        const post = study.daily.post(guild.id, Number(subject));
        if (post) study.daily.confirm(post, messageId);
      },
    },
    thread: ofPost((_, task) =>
      task ? threadOpenerView(task, study.editorLinks.isOn) : { content: WITHDRAWN },
    ),
    solution: ofPost((_, task) => (task ? solutionOfferView(task) : { content: WITHDRAWN })),
  };
}

/** Posts an exercise as the day's. Calls for one server must not overlap. */
export async function postExercise(
  { study, outbox }: Posting,
  channel: PostChannel,
  exercise: Listing,
  { afterBreak = false } = {},
): Promise<DailyPost> {
  const { guild } = channel;
  const pingRoleId = guild.roles.cache.get(study.servers.settings(guild.id).pingRoleId ?? "")?.id;
  const post = study.daily.begin(guild.id, exercise, channel.id);
  const key = `post:${post.number}`;
  try {
    const messageId = await outbox.send(channel, key, postGreeting(guild.id, pingRoleId, afterBreak));
    return { ...post, messageId: messageId ?? null };
  } catch (error) {
    if (!study.outbox.get(guild.id, key)) study.daily.cancel(post);
    throw error;
  }
}

/** Confirms or cancels a post whose sending was interrupted. */
export async function settleLatestPost({ study, outbox }: Posting, guild: Guild): Promise<void> {
  const [post] = study.daily.latest(guild.id, 1);
  if (!post || post.messageId) return;
  // While the daily channel is closed to the bot, nothing new can be posted there either.
  const isInDailyChannel = post.channelId === study.servers.settings(guild.id).dailyChannelId;
  if (isInDailyChannel && !openChannel(guild, post.channelId)) return;
  if (!(await outbox.settle(guild, `post:${post.number}`))) study.daily.cancel(post);
}

/**
 * Opens the current post's thread. Offers the solution in the thread of the post before the latest, and in the
 * latest too once the term is over.
 */
export async function updateThreads(posting: Posting, guild: Guild): Promise<void> {
  const { study } = posting;
  await openThread(posting, guild);
  const [latest, previous] = study.daily.latest(guild.id, 2);
  // The posts of release 1.0.0, which have no term, do not count as new.
  if (!latest?.messageId || latest.term === null) return;
  if (previous && previous.exerciseId !== latest.exerciseId) await offerSolution(posting, guild, previous);
  if (study.clock.now() >= latest.endsAt && study.term.termToClose(guild.id))
    await offerSolution(posting, guild, latest);
}

async function openThread({ study, sender, outbox }: Posting, guild: Guild): Promise<void> {
  const { post, exercise } = study.daily.current(guild.id) ?? {};
  if (!post?.messageId || !exercise || post.threadAttempted) return;
  const { messageId } = post;
  const channel = openChannel(guild, post.channelId);
  if (!channel || threadProblem(guild, channel.id)) return;
  await sender.attempt(guild.id, ["threads", messageId], async () => {
    const thread = await unlessDeleted(
      channel.threads.create({ name: threadName(post, exercise), startMessage: messageId }),
    ).catch((error: unknown) => {
      if (!isDiscordError(error, RESTJSONErrorCodes.ThreadAlreadyCreatedForMessage)) throw error;
      return fetchThread(guild, messageId);
    });
    if (thread?.isThread()) await outbox.send(thread, `thread:${post.number}`);
    study.daily.markThreadOpened(post);
  });
}

async function offerSolution(
  { study, sender, outbox }: Posting,
  guild: Guild,
  post: DailyPost,
): Promise<void> {
  const [key, { messageId }] = [`solution:${post.number}`, post];
  if (!messageId || !post.threadAttempted || study.outbox.isSettled(guild.id, key)) return;
  if (!study.courseOf(guild.id).exercise(post.exerciseId)) return;
  if (!openChannel(guild, post.channelId) || threadProblem(guild, post.channelId)) return;
  await sender.attempt(guild.id, ["threads", messageId], async () => {
    const thread = await unlessDeleted(fetchThread(guild, messageId));
    if (thread && !thread.locked)
      await outbox.send(thread, key, { flags: MessageFlags.SuppressNotifications });
    else study.outbox.skip(guild.id, key);
  });
}
