import { ComponentType, messageLink, userMention } from "discord.js";
import type { Task } from "../../../../course/task.js";
import type { FailedCheck } from "../../../../practice/questions.js";
import type { HelpRequest } from "../../../../store/queries/help.js";
import { QUESTIONS_A_DAY } from "../../../../study/help.js";
import { buttonId, modalId } from "../../../routes.js";
import { exerciseButton } from "../../../ui/buttons.js";
import { type Form, form, labelled, textInput } from "../../../ui/form.js";
import { type Button, button, buttonRows, COLOUR, card, type View } from "../../../ui/message.js";
import { excerpt, fit, lines, paragraphs, sentence, withSpoilersAndCode } from "../../../ui/text.js";

const LONGEST_QUESTION = 1000;

export const askButton = (attemptId: string): Button =>
  button("Ask for help", buttonId("ask-help", { attemptId }), { emoji: "🙋" });

export const thankButton = (requestId: string): Button =>
  button("Say thanks", buttonId("thank", { requestId }), { emoji: "🙏" });

export const closeButton = (requestId: string): Button =>
  button("Close my question", buttonId("help-close", { requestId }));

export const questionLink = ({ threadId, messageId, serverId }: HelpRequest, label: string): string =>
  messageId ? `[${label}](${messageLink(threadId, messageId, serverId)})` : label;

export function questionForm(attemptId: string, isHidden: boolean): Form {
  return form(modalId("ask-help", { attemptId }), "Ask for help", [
    textInput("Your question", "What did you try, and what is unclear? You need not paste your code.", {
      custom_id: "question",
      required: true,
      max_length: LONGEST_QUESTION,
    }),
    labelled("I think the check is wrong", "Tick this to tell the moderators too.", {
      type: ComponentType.Checkbox,
      custom_id: "disputed",
    }),
    {
      type: ComponentType.TextDisplay,
      content: `-# The group sees your question${isHidden ? ", without your name while you are hidden" : " and your name"}. Only moderators and members who have solved this can see your code. You can ask ${QUESTIONS_A_DAY} questions in 24 hours.`,
    },
  ]);
}

export function thanksForm(requestId: string): Form {
  return form(modalId("thank", { requestId }), "Say thanks", [
    labelled("Who helped you?", "They appear in the week's recap and on the helpers' board.", {
      type: ComponentType.UserSelect,
      custom_id: "helper",
      required: true,
      max_values: 1,
    }),
  ]);
}

function failingCheckText({ name, steps, isInput }: FailedCheck): string {
  return paragraphs(
    fit(name, 150, sentence),
    steps && isInput && "Its input:",
    steps && excerpt(steps, { limit: 500, lines: 8, language: "python" }).markdown,
  );
}

const STATUS = {
  open: { mark: "🙋", text: "Question", color: COLOUR.notice },
  solved: { mark: "✅", text: "Solved", color: COLOUR.passed },
  closed: { mark: "☑️", text: "Closed", color: COLOUR.info },
};

/** The embed and the buttons of the public message. `task` is unset once it has been withdrawn. */
export function questionView(
  request: HelpRequest,
  task: Task | undefined,
  failedCheck: FailedCheck | undefined,
): View {
  const { id: requestId, status, disputed } = request;
  const { mark, text, color } = STATUS[status];
  const question = fit(request.question, 2 * LONGEST_QUESTION, withSpoilersAndCode);
  if (!task) return card({ title: "🗄️ A question about a withdrawn exercise", description: question });
  const seeLabel = task.isQuestion ? "See their answer" : "See the code";
  return card({
    color,
    title: `${mark} ${text}: ${fit(task.title, 120, sentence)}`,
    description: lines(question, disputed && "\n⚖️ **They think that the check is wrong.**"),
    fields: failedCheck ? [{ name: "The check that fails", value: failingCheckText(failedCheck) }] : [],
    footer: status === "open" && "Reply here with a hint, not with the solution.",
    components: buttonRows(
      [
        button(seeLabel, buttonId("help-code", { requestId }), { emoji: "🔍" }),
        status === "solved" && !request.thanked
          ? thankButton(requestId)
          : exerciseButton(task, "The exercise"),
      ],
      [disputed && button("Moderators: mark as checked", buttonId("help-resolve", { requestId }))],
    ),
  });
}

/** The text above the embed. `askerId` is unset for a member who hides. */
export function questionIntro(
  askerId: string | undefined,
  isOpen: boolean,
  volunteerIds: string[],
  moderators?: string,
): string {
  const volunteers = volunteerIds.map(userMention).join(" ");
  return lines(
    `${askerId ? userMention(askerId) : "A member"} ${isOpen ? "has" : "had"} a question.`,
    isOpen && volunteers && `${volunteers}: you have solved this. Can you help?`,
    moderators && `${moderators}: please look at this check.`,
  );
}
