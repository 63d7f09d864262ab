// Members' questions and thanks. Both are only stored when they are made, and are posted from here.

import { type Guild, roleMention, userMention } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { HelpRequest } from "../../store/queries/help.js";
import type { Member } from "../../study/study.js";
import { mayAskIn, questionChannel, threadForQuestion } from "../commands/submit/help/question-thread.js";
import { questionIntro, questionView } from "../commands/submit/help/question-views.js";
import { pingProblem } from "../framework/permissions.js";
import { unlessDeleted } from "../framework/replies.js";
import type { Services } from "../framework/services.js";
import { fetchThread, usableThread } from "../framework/threads.js";
import type { MessageKinds } from "../outbox/message-kind.js";
import { CLOCK_SLACK } from "../outbox/outbox.js";
import { fetchMember } from "./check-membership.js";
import type { Posting } from "./posting.js";

/** Whom a question mentions. A mention also adds the member to the thread, so that Discord tells them of answers. */
function mentioned(study: MemberStudy, guild: Guild, request: HelpRequest) {
  const { moderatorRoleId: roleId, dailyChannelId } = study.servers.settings(guild.id);
  const parentId = guild.channels.cache.get(request.threadId)?.parentId ?? dailyChannelId ?? "";
  // If the bot cannot mention the moderator role, the server's owner hears of a dispute.
  const hasRole = roleId !== null && !pingProblem(guild, parentId, roleId);
  const askerId = study.members.mayBeNamed(request) ? request.userId : undefined;
  const volunteerIds = study.help.volunteerIds(request);
  const roles = request.disputed && hasRole ? [roleId] : [];
  const owners = request.disputed && !hasRole ? [guild.ownerId] : [];
  const [moderators] = [...roles.map(roleMention), ...owners.map(userMention)];
  const users = [...new Set([askerId ?? [], volunteerIds, owners].flat())];
  return { askerId, volunteerIds, moderators, allowedMentions: { users, roles } };
}

export function questionKinds({ study, practice }: Services): MessageKinds {
  const mention = (who: Member | undefined, otherwise: string): string =>
    who && study.members.mayBeNamed(who) ? userMention(who.userId) : otherwise;
  return {
    question: {
      render({ guild, subject }) {
        const request = study.help.request(guild.id, subject);
        if (!request) return undefined;
        const { askerId, volunteerIds, moderators } = mentioned(study, guild, request);
        const task = practice.task(guild.id, request.exerciseId);
        const isOpen = request.status === "open" && task !== undefined;
        return {
          content: questionIntro(askerId, isOpen, volunteerIds, moderators),
          ...questionView(request, task, practice.questions.failedCheck(request)),
        };
      },
      onSent: ({ subject, channelId }, messageId) => study.help.place(subject, channelId, messageId),
    },
    thanks: {
      render({ guild, subject }) {
        const asker = mention(study.help.request(guild.id, subject), "A member");
        return {
          content: `🙏 ${asker} thanks ${mention(study.help.helperOf(subject), "a member")} for the help.`,
        };
      },
      // Release 1.1.0 kept no id of a thanks, and either member may have hidden since.
      recognises({ content, createdTimestamp }, { guild, subject, createdAt }) {
        const [, askerId, helperId] = /^🙏 (?:A member|<@(\d+)>) thanks <@(\d+)>/.exec(content) ?? [];
        const isAsker = !askerId || askerId === study.help.request(guild.id, subject)?.userId;
        const isHelper = helperId !== undefined && helperId === study.help.helperOf(subject)?.userId;
        return isAsker && isHelper && Math.abs(createdTimestamp - createdAt) < CLOCK_SLACK;
      },
    },
  };
}

/** Calls for one server must not overlap, or two first questions on an exercise would each open a thread. */
export async function postQuestions(posting: Posting, guild: Guild): Promise<void> {
  const { study, sender, outbox } = posting;
  for (const request of study.help.unposted(guild.id))
    await sender.attempt(guild.id, ["questions", request.id], () => postQuestion(posting, guild, request));

  for (const { requestId, threadId, thankedAt, ...helper } of study.help.recentThanks(guild.id)) {
    const key = `thanks:${requestId}`;
    if (study.outbox.isSettled(guild.id, key)) continue;
    await sender.attempt(guild.id, ["questions", key], async () => {
      // The upgrade gave the time of the thanks to the record of each one that release 1.1.0 had posted.
      const wasPosted = study.outbox.get(guild.id, key)?.createdAt === thankedAt;
      if (await outbox.settle(guild, key)) return;
      const thread = !wasPosted && study.members.mayBeNamed(helper) && (await usableThread(guild, threadId));
      if (thread) await outbox.send(thread, key, { allowedMentions: { users: [helper.userId] } });
      else study.outbox.skip(guild.id, key);
    });
  }
}

async function postQuestion({ study, outbox }: Posting, guild: Guild, request: HelpRequest): Promise<void> {
  const key = `question:${request.id}`;
  if (await outbox.settle(guild, key)) return;
  const exercise = study.courseOf(guild.id).exercise(request.exerciseId);
  if (!exercise) return study.help.close(request);
  // A question from the web editor comes without the member's permissions, so they are looked up here.
  const asker = await fetchMember(guild, request.userId);
  if (!asker || !mayAskIn(questionChannel(study, guild, exercise.id, request.threadId), asker))
    return study.help.close(request);
  const thread = await threadForQuestion(study, guild, exercise, request.threadId);
  study.help.place(request.id, thread.id, null);
  const { allowedMentions } = mentioned(study, guild, { ...request, threadId: thread.id });
  await outbox.send(thread, key, { allowedMentions });
}

/** Closes the open questions that nobody can answer any more: their asker has left, or their thread is gone. */
export async function closeAbandonedQuestions(study: MemberStudy, guild: Guild): Promise<void> {
  const open = study.help.waiting(guild.id).filter(({ status }) => status === "open");
  const deleted = new Set<string>();
  for (const threadId of new Set(open.map((request) => request.threadId)))
    if (!(await unlessDeleted(fetchThread(guild, threadId)))) deleted.add(threadId);
  for (const request of open) {
    const wasDeleted =
      deleted.has(request.threadId) || study.outbox.get(guild.id, `question:${request.id}`)?.dropped;
    if (wasDeleted || study.members.profile(request).departed) study.help.close(request);
  }
}
