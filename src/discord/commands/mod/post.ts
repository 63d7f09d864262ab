import { messageLink, type SlashCommandStringOption } from "discord.js";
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
import { findExercise, suggestExercises } from "../exercise/find-exercise.js";
import { repeatWith } from "./near-match.js";

export const exerciseOption = (option: SlashCommandStringOption): SlashCommandStringOption =>
  option.setName("exercise").setDescription("Type to search").setAutocomplete(true).setRequired(true);

export function postSubcommand(study: Study, publisher: Publisher): Subcommand {
  async function postNow(call: Action, typed: string): Promise<void> {
    const exercise = findExercise(
      study.content.libraryOf(call.guildId),
      typed,
      repeatWith("mod-post", "Post"),
    );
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
    definition: subcommand("post", "Post an exercise now, as the day's").addStringOption(exerciseOption),
    run: (call) => postNow(call, call.options.getString("exercise", true)),
    buttons: { "mod-post": (press, { exerciseId }) => postNow(press, exerciseId) },
    autocomplete: (interaction) =>
      suggestExercises(
        study.content.libraryOf(interaction.guildId),
        interaction.options.getFocused(),
        study.daily.postedIds(interaction.guildId),
      ),
  };
}
