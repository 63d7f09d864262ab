import { SlashCommandBuilder } from "discord.js";
import { taskOf } from "../../../course/kinds/index.js";
import { takes } from "../../../course/task.js";
import type { ReviewQuestion } from "../../../study/review.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { buttonId, modalId, type RouteArgs } from "../../routes.js";
import { mainButton, type View } from "../../ui/message.js";
import { boardVersion, programOnBoard } from "../exercise/inputs/board.js";
import { readTextForm, textForm } from "../exercise/inputs/text-form.js";
import { answeredView, nothingToReviewView, questionView } from "./review-view.js";

type AskedAt = RouteArgs<"buttons", "review-predict">;

const definition = new SlashCommandBuilder()
  .setName("review")
  .setDescription("A few quick questions on what you have read");

function answeredBefore(): never {
  throw new Refusal(
    "You have already answered that question.",
    mainButton("Continue", buttonId("review-next"), "🔁"),
  );
}

export function reviewFeature({ study, practice }: Services): Feature {
  function openView(action: Action): View {
    const step = study.review.start(memberOf(action));
    return step.kind === "question" ? questionView(step) : nothingToReviewView(step);
  }

  function askedIn(action: Action, { sessionId, index }: AskedAt): ReviewQuestion {
    const asked = study.review.current(memberOf(action));
    return asked && asked.sessionId === sessionId && asked.index === index ? asked : answeredBefore();
  }

  async function answer(action: Action, args: AskedAt, given: string): Promise<void> {
    const sentAt = study.clock.now();
    const asked = askedIn(action, args);
    await deferReplace(action);
    const verdict = await practice.checkReviewAnswer(memberOf(action), asked.question, given);
    const next =
      study.review.answer(memberOf(action), asked, verdict.verdict === "passed", sentAt) ?? answeredBefore();
    await replace(action, answeredView(asked, verdict, next, study.courseOf(action.guildId)));
  }

  return {
    commands: [{ definition, run: (call) => respond(call, openView(call)) }],
    buttons: {
      review: (press) => respond(press, openView(press)),
      "review-next": (press) => replace(press, openView(press)),
      "review-choice": (press, args) => answer(press, args, args.letter),
      "review-puzzle"(press, args) {
        const task = taskOf(askedIn(press, args).question);
        return takes(task, "board") && boardVersion(task.input) === args.version
          ? answer(press, args, programOnBoard(task.input, args.picks))
          : replace(press, openView(press));
      },
      "review-predict"(press, args) {
        const task = taskOf(askedIn(press, args).question);
        return takes(task, "text")
          ? press.showModal(textForm(modalId("review-predict", args), task))
          : replace(press, openView(press));
      },
    },
    modals: { "review-predict": (submission, args) => answer(submission, args, readTextForm(submission)) },
  };
}
