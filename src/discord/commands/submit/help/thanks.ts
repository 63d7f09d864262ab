import { userMention } from "discord.js";
import type { HelpRequest } from "../../../../store/queries/help.js";
import { Refusal } from "../../../framework/errors.js";
import type { Action, Feature } from "../../../framework/feature.js";
import { respond } from "../../../framework/replies.js";
import type { Services } from "../../../framework/services.js";
import type { Publisher } from "../../../jobs/scheduler.js";
import { notice } from "../../../ui/message.js";
import { thankButton, thanksForm } from "./question-views.js";

/** After a pass, the member who asked can thank one person. */
export function thanksFeature({ study }: Services, publisher: Publisher): Feature {
  function requestToThankFor(action: Action, requestId: string): HelpRequest {
    const request = study.help.request(action.guildId, requestId);
    if (request?.userId !== action.user.id)
      throw new Refusal("Only the member who asked can say thanks here.");
    if (request.thanked) throw new Refusal("You have already thanked someone for this question.");
    return request;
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
        await publisher.postQuestions(submission.guild);
      },
    },
  };
}
