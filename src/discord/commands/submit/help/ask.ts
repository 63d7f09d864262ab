import { MemberError } from "../../../../member-error.js";
import { CannotAskError } from "../../../../practice/questions.js";
import type { HelpRequest } from "../../../../store/queries/help.js";
import { explain, Refusal } from "../../../framework/errors.js";
import type { Action, Feature, FormSubmission } from "../../../framework/feature.js";
import { defer, replace, respond } from "../../../framework/replies.js";
import { memberOf, type Services } from "../../../framework/services.js";
import type { Publisher } from "../../../jobs/scheduler.js";
import { isTicked, typedIn } from "../../../ui/form.js";
import { notice, type View } from "../../../ui/message.js";
import { codeBlock, paragraphs, plural } from "../../../ui/text.js";
import { fromNow } from "../../../ui/time-text.js";
import { questionChannel, requireMayAskIn } from "./question-thread.js";
import { askButton, closeButton, questionForm, questionLink } from "./question-views.js";

/** Adds what only Discord can offer: the link to the open question, or the time in the reader's own zone. */
function refusalOf({ message, obstacle }: CannotAskError): Refusal {
  if (obstacle.kind === "already-open")
    return new Refusal(
      `${message}\n\n${questionLink(obstacle.request, "Go to your question")}, or close it and ask a new one.`,
      closeButton(obstacle.request.id),
    );
  return new Refusal(
    obstacle.kind === "daily-limit" ? `${message} You can ask again ${fromNow(obstacle.until)}.` : message,
  );
}

/** **Ask for help** on a failed verdict. */
export function askForHelpFeature({ study, practice, logger }: Services, publisher: Publisher): Feature {
  function requireMayAsk(action: Action, attemptId: string): void {
    try {
      const { exerciseId } = practice.questions.requireAskable(memberOf(action), attemptId);
      const channel = questionChannel(study, action.guild, exerciseId, action.channelId ?? "");
      requireMayAskIn(channel, action.member);
    } catch (error) {
      throw error instanceof CannotAskError ? refusalOf(error) : error;
    }
  }

  function ask(submission: FormSubmission, attemptId: string, question: string): HelpRequest {
    requireMayAsk(submission, attemptId);
    if (question === "") throw new Refusal("Your question was empty.", askButton(attemptId));
    const disputed = isTicked(submission, "disputed");
    const channelId = submission.channelId ?? undefined;
    return practice.questions.ask(memberOf(submission), attemptId, { question, disputed, channelId });
  }

  function askedView({ serverId, id }: HelpRequest): View {
    const request = study.help.request(serverId, id);
    if (!request?.messageId)
      return notice(
        "🙋 I have saved your question, but Discord has not taken it yet. I will post it as soon as I can.",
      );
    const volunteers = study.help.volunteerIds(request).length;
    return notice(
      paragraphs(
        `🙋 I have posted ${questionLink(request, "your question")}. The answers will come there.`,
        volunteers > 0 && `I told ${plural(volunteers, "volunteer")} who solved this exercise.`,
        request.disputed && "I told the moderators that you think the check is wrong.",
        "You can keep trying meanwhile. When you pass, I mark the question as solved.",
      ),
    );
  }

  return {
    buttons: {
      "ask-help"(press, { attemptId }) {
        requireMayAsk(press, attemptId);
        return press.showModal(questionForm(attemptId, study.members.profile(memberOf(press)).hidden));
      },
      async "help-close"(press, { requestId }) {
        const request = study.help.request(press.guildId, requestId);
        if (request?.userId === press.user.id) study.help.close(request);
        await replace(
          press,
          notice("Your question is closed. Press **Ask for help** on a verdict to ask a new one."),
        );
      },
    },
    modals: {
      async "ask-help"(submission, { attemptId }) {
        const question = typedIn(submission, "question").trim();
        await defer(submission);
        let request: HelpRequest;
        try {
          request = ask(submission, attemptId, question);
        } catch (error) {
          if (!(error instanceof MemberError)) logger.error({ err: error }, "Could not save a question");
          // The form is gone, so the member gets their text back.
          const typed =
            question && paragraphs("Your question was not posted. Here it is:", codeBlock(question));
          const buttons = error instanceof Refusal ? error.buttons : [askButton(attemptId)];
          return respond(submission, notice(paragraphs(explain(error), typed), ...buttons));
        }
        await publisher.postQuestions(submission.guild);
        await respond(submission, askedView(request));
      },
    },
  };
}
