import { SlashCommandBuilder } from "discord.js";
import { type BoardInput, type Input, type Task, takes } from "../../../course/task.js";
import type { Answer, OpenExercise } from "../../../practice/types.js";
import { errorView, Refusal } from "../../framework/errors.js";
import type { Action, ButtonPress, CommandCall, Feature, FormSubmission } from "../../framework/feature.js";
import { ignorePress, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { modalId, type RouteArgs } from "../../routes.js";
import { exerciseButton } from "../../ui/buttons.js";
import { readCodeForm } from "../../ui/code/code-form.js";
import { openExercise, suggestToSolve } from "../exercise/find-exercise.js";
import { boardVersion, boardView, picksOf, programOnBoard, withGapFilled } from "../exercise/inputs/board.js";
import { meansSameOption } from "../exercise/inputs/options.js";
import { readTextForm, textForm } from "../exercise/inputs/text-form.js";
import { statementFor } from "../exercise/statement-for.js";
import { openExerciseForm, receiveExerciseForm, withTypedText } from "./exercise-form.js";
import { resumeAnswers, sendAnswer } from "./send-answer.js";

/** The same button, pressed again this soon after its verdict, was pressed twice by accident. */
const DOUBLE_PRESS_MS = 1500;

const definition = new SlashCommandBuilder()
  .setName("submit")
  .setDescription("Send your answer to an exercise, typed or as a file")
  .addStringOption((option) =>
    option
      .setName("exercise")
      .setDescription("The exercise that you are answering")
      .setAutocomplete(true)
      .setRequired(true),
  )
  .addAttachmentOption((option) =>
    option.setName("file").setDescription("A .py file. Leave it out to type or paste."),
  );

function changed(task: Task): Refusal {
  return new Refusal(
    "A moderator has changed this exercise, so that doesn't count as an attempt. Open it again.",
    exerciseButton(task),
  );
}

/** Answering an exercise. */
export function submitFeature(services: Services): Feature {
  const { study, practice } = services;
  const recentPresses = new Set<string>();
  const open = (action: Action, typed: string): OpenExercise => openExercise(services, action, typed);

  function askForAnswer(
    action: ButtonPress | CommandCall,
    opened: OpenExercise,
    from?: string,
  ): Promise<unknown> {
    const { task, draft } = opened;
    const { input, id: exerciseId } = task;
    switch (input.type) {
      case "code":
        return openExerciseForm(services, action, { ...opened, task: { ...task, input } }, from);
      case "text":
        return action.showModal(textForm(modalId("predict", { exerciseId }), { ...task, input }, draft.code));
      case "board":
        return respond(action, boardView({ ...task, input }, picksOf(input, draft.code)));
      case "option":
        return respond(action, statementFor(services, action, exerciseId));
    }
  }

  /** The exercise may have been retired, or replaced by one of another kind, while the form was open. */
  async function receiveForm(
    submission: FormSubmission,
    { exerciseId, type, typed }: { exerciseId: string; type: Input["type"]; typed: string },
    receive: () => Promise<void>,
  ): Promise<void> {
    try {
      const { task } = open(submission, exerciseId);
      if (task.input.type !== type) throw changed(task);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return respond(
        submission,
        withTypedText(errorView(error), typed, type === "text" ? "answer.txt" : undefined),
      );
    }
    await receive();
  }

  async function sendPressedAnswer(press: ButtonPress, answer: Answer): Promise<void> {
    const key = `${press.user.id}/${press.message.id}/${press.customId}`;
    if (recentPresses.has(key)) return ignorePress(press);
    recentPresses.add(key);
    await sendAnswer(services, press, answer).finally(() =>
      setTimeout(() => recentPresses.delete(key), DOUBLE_PRESS_MS).unref(),
    );
  }

  function boardOf(
    action: Action,
    { exerciseId, version }: RouteArgs<"buttons", "puzzle-check">,
  ): Task<BoardInput> {
    const { task } = open(action, exerciseId);
    if (!takes(task, "board") || boardVersion(task.input) !== version) throw changed(task);
    // The member is about to press Check, so a container should be ready.
    practice.announce(memberOf(action));
    return task;
  }

  return {
    commands: [
      {
        definition,
        run(call) {
          const opened = open(call, call.options.getString("exercise", true));
          const file = call.options.getAttachment("file");
          return file && opened.task.input.type !== "option"
            ? sendAnswer(services, call, { exerciseId: opened.task.id, answer: file })
            : askForAnswer(call, opened);
        },
        autocomplete: (interaction) => suggestToSolve(study, interaction),
      },
    ],
    modals: {
      submit: (submission, edited) =>
        receiveForm(submission, { ...edited, type: "code", typed: readCodeForm(submission).code }, () =>
          receiveExerciseForm(services, submission, edited),
        ),
      predict(submission, { exerciseId }) {
        const typed = readTextForm(submission);
        return receiveForm(submission, { exerciseId, type: "text", typed }, () =>
          sendAnswer(services, submission, { exerciseId, answer: typed }),
        );
      },
    },
    selects: {
      gap(selection, args) {
        const picks = withGapFilled(args.picks ?? "", args.gap, selection.values[0] ?? "-");
        return replace(selection, boardView(boardOf(selection, args), picks, args));
      },
    },
    buttons: {
      submit: (press, { exerciseId, from }) => askForAnswer(press, open(press, exerciseId), from),
      "submit-program"(press, { exerciseId, programId }) {
        const { code } = practice.programs.open(memberOf(press), { programId });
        // The button may be old, and version 0 keeps its code from replacing a newer draft.
        return sendPressedAnswer(press, { exerciseId, answer: code, scope: "whole", draftVersion: 0 });
      },
      choice(press, { exerciseId, ...pressed }) {
        const { task } = open(press, exerciseId);
        if (!takes(task, "option") || !meansSameOption(press, task.input, pressed)) throw changed(task);
        return sendPressedAnswer(press, { exerciseId, answer: pressed.letter });
      },
      order: (press, args) => replace(press, boardView(boardOf(press, args), args.picks, args)),
      "puzzle-check": (press, args) =>
        sendPressedAnswer(press, {
          exerciseId: args.exerciseId,
          answer: programOnBoard(boardOf(press, args).input, args.picks),
        }),
    },
    ready: (client) => resumeAnswers(services, client),
  };
}
