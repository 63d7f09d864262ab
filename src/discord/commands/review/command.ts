import { takes } from "../../../course/task.js";
import type { ReviewTask } from "../../../practice/reviews.js";
import type { ReviewPlace } from "../../../study/review.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { slashCommand } from "../../framework/subcommands.js";
import { buttonId, modalId } from "../../routes.js";
import { mainButton, type View } from "../../ui/message.js";
import { boardVersion, programOnBoard } from "../exercise/inputs/board.js";
import { meansSameOption, QUESTION_CHANGED } from "../exercise/inputs/options.js";
import { readTextForm, textForm } from "../exercise/inputs/text-form.js";
import { answeredView, nothingToReviewView, questionView } from "./review-view.js";

const definition = slashCommand("review", "A few quick questions on what you have read");

function noLongerOpen(): never {
  throw new Refusal(
    "That question is no longer open.",
    mainButton("Continue", buttonId("review-next"), "🔁"),
  );
}

export function reviewFeature({ study, practice }: Services): Feature {
  function openView(action: Action): View {
    const step = practice.reviews.start(memberOf(action));
    return step.kind === "question" ? questionView(step) : nothingToReviewView(step);
  }

  const askAgain = (action: Action) => replace(action, { ...openView(action), content: QUESTION_CHANGED });

  const askedIn = (action: Action, place: ReviewPlace): ReviewTask =>
    practice.reviews.open(memberOf(action), place) ?? noLongerOpen();

  async function answer(action: Action, place: ReviewPlace, given: string): Promise<void> {
    const sentAt = study.clock.now();
    const asked = askedIn(action, place);
    await deferReplace(action);
    const result = (await practice.reviews.answer(memberOf(action), place, given, sentAt)) ?? noLongerOpen();
    await replace(action, answeredView(asked, result, study.courseOf(action.guildId)));
  }

  return {
    commands: [{ definition, run: (call) => respond(call, openView(call)) }],
    buttons: {
      review: (press) => respond(press, openView(press)),
      "review-next": (press) => replace(press, openView(press)),
      "review-choice"(press, args) {
        const { task } = askedIn(press, args);
        return takes(task, "option") && meansSameOption(press, task.input, args)
          ? answer(press, args, args.letter)
          : askAgain(press);
      },
      "review-puzzle"(press, args) {
        const { task } = askedIn(press, args);
        return takes(task, "board") && boardVersion(task.input) === args.version
          ? answer(press, args, programOnBoard(task.input, args.picks))
          : askAgain(press);
      },
      "review-predict"(press, args) {
        const { task } = askedIn(press, args);
        return takes(task, "text")
          ? press.showModal(textForm(modalId("review-predict", args), task))
          : askAgain(press);
      },
    },
    modals: { "review-predict": (submission, args) => answer(submission, args, readTextForm(submission)) },
  };
}
