import { messageLink } from "discord.js";
import type { Study } from "../../../study/study.js";
import { Refusal } from "../../framework/errors.js";
import type { Action } from "../../framework/feature.js";
import { POST_CHANNEL_TYPES } from "../../framework/permissions.js";
import { respond, whileWaiting } from "../../framework/replies.js";
import { type Subcommand, subcommand } from "../../framework/subcommands.js";
import type { Publisher } from "../../jobs/scheduler.js";
import { refusalText } from "../../outbox/problems.js";
import { wasRefused } from "../../outbox/sender.js";
import { notice } from "../../ui/message.js";
import { paragraphs, sentence } from "../../ui/text.js";
import { fromNow } from "../../ui/time-text.js";
import { EXERCISE_OPTION, findInLibrary, suggestFromLibrary } from "./library.js";

export function postSubcommand(study: Study, publisher: Publisher): Subcommand {
  async function postNow(call: Action, typed: string): Promise<void> {
    const exercise = findInLibrary(study, call.guildId, typed, "Post");
    const here = POST_CHANNEL_TYPES.some((type) => type === call.channel?.type) ? call.channelId : undefined;
    const channelId = study.servers.settings(call.guildId).dailyChannelId ?? here;
    if (!channelId)
      throw new Refusal("I can't post here. Use a text channel, or give `/mod setup` a `daily_channel`.");
    const post = await whileWaiting(call, () => publisher.postNow(call.guild, exercise, channelId)).catch(
      (error: unknown) => {
        if (!wasRefused(error)) throw error;
        throw new Refusal(`I can't post the exercise. ${refusalText(error)}`);
      },
    );
    const next = study.daily.next(call.guildId);
    const link = messageLink(post.channelId, post.messageId ?? "", call.guildId);
    await respond(
      call,
      notice(
        paragraphs(
          `📅 **${sentence(exercise.title)}** is now the day's exercise. [See the post](${link})`,
          next && `**${sentence(next.exercise.title)}** follows ${fromNow(next.at)}.`,
        ),
      ),
    );
  }
  return {
    definition: subcommand("post", "Post an exercise now, as the day's", EXERCISE_OPTION),
    run: (call) => postNow(call, call.options.getString("exercise", true)),
    buttons: { "mod-post": (press, { exerciseId }) => postNow(press, exerciseId) },
    autocomplete: (interaction) =>
      suggestFromLibrary(study, interaction, study.daily.postedIds(interaction.guildId)),
  };
}
