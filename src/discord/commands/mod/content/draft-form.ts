import { type APITextInputComponent, ComponentType, TextInputStyle } from "discord.js";
import type { Draft } from "../../../../authoring/draft.js";
import type { Extras } from "../../../../authoring/edit.js";
import { POINTS } from "../../../../study/points.js";
import type { FormSubmission } from "../../../framework/feature.js";
import { modalId } from "../../../routes.js";
import { type Form, form, labelled, textInput, typedIn } from "../../../ui/form.js";

export const LONGEST_TITLE = 80;

/** With `id`, the form changes that exercise whatever its title becomes. */
export function draftForm(draft?: Draft, id = ""): Form {
  const input = (name: keyof Draft, label: string, help?: string, more?: Partial<APITextInputComponent>) =>
    textInput(label, help, { custom_id: name, value: draft?.[name], required: true, ...more });
  return form(modalId("add", { exerciseId: id }), id ? "Edit the exercise" : "Add an exercise", [
    input("title", "Title", undefined, {
      style: TextInputStyle.Short,
      max_length: LONGEST_TITLE,
      placeholder: "Piggy bank",
    }),
    input("statement", "Statement", "What to write. Give every name that the checks use.", {
      placeholder: "Write a class PiggyBank. add(coins) puts coins in, and total() returns how many.",
    }),
    input("solution", "Solution", undefined, { placeholder: "class PiggyBank:\n    ..." }),
    input(
      "checks",
      "Checks",
      draft?.checks.includes(">>>")
        ? "Start a line with >>>. Delete a result, and I fill it in again. A # comment starts a new check."
        : "Plain Python; I fill in the results. A # comment starts a new check and names it.",
      { placeholder: "# Coins add up\nbank = PiggyBank()\nbank.add(2)\nbank.total()", required: false },
    ),
    input(
      "input",
      "Input, for a program that calls input()",
      "The lines to type; I fill in the output. A blank line starts a new run, and a # comment names it.",
      { placeholder: "# Two numbers\n2\n3\n\n# A negative one\n-4\n1", required: false },
    ),
  ]);
}

export const typedText = (submission: FormSubmission, name: keyof Draft | keyof Extras): string =>
  typedIn(submission, name).replace(/\r\n?/g, "\n");

export const readTask = (submission: FormSubmission): Pick<Draft, "title" | "statement"> => ({
  title: typedText(submission, "title").trim(),
  statement: typedText(submission, "statement").trim(),
});

export const readDraft = (submission: FormSubmission): Draft => ({
  ...readTask(submission),
  solution: typedText(submission, "solution"),
  checks: typedText(submission, "checks"),
  input: typedText(submission, "input"),
});

const DIFFICULTIES = [
  { difficulty: 1, name: "Easy" },
  { difficulty: 2, name: "Medium" },
  { difficulty: 3, name: "Hard" },
] as const;

/** A form holds five fields, so these three have one of their own. */
export function extrasForm(extras: Extras, exerciseId: string): Form {
  const options = DIFFICULTIES.map(({ difficulty, name }) => ({
    label: `${name}: ${POINTS[difficulty]} points`,
    value: String(difficulty),
    default: difficulty === extras.difficulty,
  }));
  return form(modalId("edit-extras", { exerciseId }), "Starter, hints and difficulty", [
    textInput("Starter", "The code that members start with.", {
      custom_id: "starter",
      value: extras.starter,
    }),
    textInput("Hints", "Leave a blank line between two hints.", { custom_id: "hints", value: extras.hints }),
    labelled("Difficulty", undefined, {
      type: ComponentType.StringSelect,
      custom_id: "difficulty",
      required: true,
      options,
    }),
  ]);
}

export function readExtras(submission: FormSubmission): Extras {
  const [chosen] = submission.fields.getStringSelectValues("difficulty");
  const difficulty = DIFFICULTIES.find((each) => String(each.difficulty) === chosen)?.difficulty ?? 1;
  return { starter: typedText(submission, "starter"), hints: typedText(submission, "hints"), difficulty };
}
