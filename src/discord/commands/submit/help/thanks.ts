import { userMention } from "discord.js";
import type { HelpRequest } from "../../../../store/queries/help.js";
import { Refusal } from "../../../framework/errors.js";
import type { Action, Feature } from "../../../framework/feature.js";
import { respond } from "../../../framework/replies.js";
import type { Services } from "../../../framework/services.js";
import { usableThread } from "../../../framework/threads.js";
import { nonceOf } from "../../../jobs/posting/send-once.js";
import { notice } from "../../../ui/message.js";
import { thankButton, thanksForm } from "./question-views.js";

/** After a pass, the member who asked can thank one person. */
export function thanksFeature({ study, logger }: Services): Feature {
  function requestToThankFor(action: Action, requestId: string): HelpRequest {
    const request = study.help.request(action.guildId, requestId);
    if (request?.userId !== action.user.id)
      throw new Refusal("Only the member who asked can say thanks here.");
    if (request.thanked) throw new Refusal("You have already thanked someone for this question.");
    return request;
  }

  async function postThanks({ guild }: Action, request: HelpRequest, helperId: string): Promise<void> {
    if (!study.members.mayBeNamed({ serverId: guild.id, userId: helperId })) return;
    const asker = study.members.profile(request).hidden ? "A member" : userMention(request.userId);
    const thread = await usableThread(guild, request.threadId);
    await thread?.send({
      content: `🙏 ${asker} thanks ${userMention(helperId)} for the help.`,
      allowedMentions: { users: [helperId] },
      ...nonceOf("thanks", request.id),
    });
  }

  return {
    buttons: {
      thank: (press, { requestId }) => press.showModal(thanksForm(requestToThankFor(press, requestId).id)),
    },
    modals: {
      async thank(submission, { requestId }) {
        const request = requestToThankFor(submission, requestId);
        const helper = submission.fields.getSelectedMembers("helper")?.first();
        if (!helper || helper.user.bot || helper.id === submission.user.id)
          throw new Refusal(
            "Choose another member of this server, not yourself or a bot.",
            thankButton(requestId),
          );
        study.help.thank(request, helper.id);
        await respond(submission, notice(`🙏 You have thanked ${userMention(helper.id)}.`));
        await postThanks(submission, request, helper.id).catch((error: unknown) =>
          logger.warn({ err: error }, "Could not post a member's thanks"),
        );
      },
    },
  };
}
