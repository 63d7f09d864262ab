import { ButtonStyle, type Message, TextInputStyle } from "discord.js";
import type { RunResult } from "../../../grading/results.js";
import type { Outline } from "../../../practice/member-study.js";
import { LIMITS } from "../../../sandbox/limits.js";
import { buttonId, type RouteArgs } from "../../routes.js";
import { drawButton, editorButton, shareButton, stepThroughButton } from "../../ui/buttons.js";
import { taskDisplay } from "../../ui/code/code-form.js";
import {
  detailFields,
  diagnosisFields,
  repairFields,
  teachingButtons,
  traceback,
} from "../../ui/code/feedback.js";
import { type Form, form, textInput } from "../../ui/form.js";
import {
  type Button,
  button,
  buttonRows,
  COLOUR,
  card,
  type LinkButton,
  mainButton,
  textFile,
  type View,
} from "../../ui/message.js";
import { codeBlock, excerpt, fit, paragraphs, sentence } from "../../ui/text.js";

const WAITING_LINES = 20;
const WAITING_LENGTH = 1200;

const TITLES: Record<RunResult["outcome"], string> = {
  waiting: "⌨️ Waiting for your input",
  finished: "▶️ Output",
  error: "💥 Your code stopped with an error",
  timeout: "⏱️ Your code took too long",
  memory: "🧠 Your code used too much memory",
  output: "📜 Your code printed too much",
};

/** The lesson's page or the exercise whose code the member edited. No field is set for any other program. */
export type Origin = Omit<RouteArgs<"buttons", "run-saved">, "programId">;

function nextPageButton({ lessonId, pageIndex }: Origin): Button | undefined {
  if (lessonId === undefined || pageIndex === undefined) return undefined;
  return mainButton("Next page", buttonId("read-on", { lessonId, pageIndex }), "➡️");
}

/** Without `programId`, it opens an empty form, or the exercise's draft. */
export function editButton(
  programId: string | undefined,
  label = "Edit and run",
  { exerciseId, ...page }: Origin = {},
): Button {
  const id = exerciseId
    ? buttonId("submit", { exerciseId, from: programId })
    : buttonId("edit-run", { programId, ...page });
  return mainButton(label, id, "✏️");
}

export interface ShownRun {
  programId: string;
  origin?: Origin;
  editorUrl?: string;
  /** Whether the program is the draft of its exercise. */
  isDraft?: boolean;
}

/** The question is at the end of the output, so that is the part to show. */
function waitingView(
  output: string,
  ids: Origin & { programId: string },
  others: (Button | LinkButton | undefined)[],
): View {
  const end = output.split("\n").slice(-WAITING_LINES).join("\n").slice(-WAITING_LENGTH);
  const description = fit(`${end === output ? "" : "…\n"}${end}`, 1800, codeBlock);
  return card({
    title: TITLES.waiting,
    description: output === "" ? "It has printed nothing yet." : description,
    components: buttonRows(
      [
        mainButton("Type a line", buttonId("next-input", ids), "⌨️"),
        button("End the input", buttonId("end-input", ids)),
      ],
      others,
    ),
  });
}

/** It repeats the output so far from `waiting`, the message that it covers. */
export function inputForm(id: string, waiting: Message): Form {
  return form(id, "Your program asks for input", [
    ...taskDisplay(waiting.embeds[0]?.description ?? undefined),
    textInput("The next line", "It may be empty.", { custom_id: "line", style: TextInputStyle.Short }),
  ]);
}

export function runResultView(result: RunResult, course: Outline, shownRun: ShownRun): View {
  const { programId, origin = {}, editorUrl, isDraft } = shownRun;
  const { exerciseId } = origin;
  const label = exerciseId ? "Edit" : result.failure?.error?.type === "EOFError" ? "Add input" : undefined;
  const edit = editButton(isDraft ? undefined : programId, label, origin);
  if (result.outcome === "waiting")
    return waitingView(result.output, { ...origin, programId }, [
      { ...edit, style: ButtonStyle.Secondary },
      editorButton(editorUrl),
    ]);
  const { outcome, output, failure } = result;
  const finished = outcome === "finished";
  const compiled = !/^(Syntax|Indentation|Tab)Error$/.test(failure?.error?.type ?? "");
  // The output of an endless loop would push its diagnosis off a phone's screen.
  const isEndless = outcome === "output" || outcome === "timeout";
  const shown = excerpt(output, isEndless ? { limit: 400, lines: 10 } : { limit: 1900, lines: 40 });
  const error = detailFields([
    { name: "The error", text: failure?.error && traceback(failure.error), limit: 900, language: "python" },
  ]);
  const attached = result.outputCut
    ? `The output is cut here. Its first ${LIMITS.outputKeptBytes / 1024} KiB are in output.txt.`
    : "The output is cut here. All of it is in output.txt.";
  const whole = shown.whole && !result.outputCut;
  const nothing = "It ran without errors and printed nothing. Use `print(...)` to see a value.";
  return card({
    color: finished ? COLOUR.info : COLOUR.failed,
    title: TITLES[outcome],
    description: paragraphs(
      failure && fit(failure.summary, 450, sentence),
      output === "" ? finished && nothing : `${finished ? "" : "**It printed**\n"}${shown.markdown}`,
    ),
    fields: [
      ...error.fields,
      ...diagnosisFields(result.diagnoses, result.code),
      ...repairFields(result.repairs),
    ],
    footer: !whole && attached,
    files: [...(whole ? [] : [textFile("output.txt", output)]), ...error.files],
    components: buttonRows(
      [
        ...teachingButtons(result.diagnoses, course),
        result.possibleCauses.length > 0 &&
          button("Not what I expected", buttonId("unexpected-run", { programId }), { emoji: "🤔" }),
      ],
      [
        edit,
        editorButton(editorUrl),
        nextPageButton(origin),
        // The code of an exercise is not shared, because it may give the answer away.
        exerciseId
          ? button("Submit", buttonId("submit-program", { exerciseId, programId }), {
              style: finished ? ButtonStyle.Success : ButtonStyle.Secondary,
            })
          : shareButton(buttonId("share-run", { programId })),
      ],
      [
        compiled && stepThroughButton(buttonId("step-run", { programId })),
        compiled &&
          (finished || failure?.error !== undefined) &&
          drawButton(buttonId("draw-run", { programId })),
      ],
    ),
  });
}

/** What **Not what I expected** shows. A program that draws random numbers may have nothing to show this time. */
export function possibleCausesView(
  { possibleCauses, code }: RunResult,
  programId: string,
  course: Outline,
): View {
  return card({
    title: "🤔 What else I noticed",
    description:
      possibleCauses.length > 0
        ? "This may be exactly what you meant. If it does not explain your result, **Step through** shows the run line by line."
        : "I ran your code again, and noticed nothing this time. **Step through** shows the run line by line.",
    fields: diagnosisFields(possibleCauses, code),
    components: buttonRows(teachingButtons(possibleCauses, course), [
      editButton(programId),
      stepThroughButton(buttonId("step-run", { programId })),
    ]),
  });
}
