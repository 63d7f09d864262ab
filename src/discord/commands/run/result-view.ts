import type { Course } from "../../../course/course.js";
import type { RunResult } from "../../../grading/results.js";
import { LIMITS } from "../../../sandbox/limits.js";
import { buttonId, type RouteArgs } from "../../routes.js";
import { drawButton, shareButton, stepThroughButton } from "../../ui/buttons.js";
import {
  detailFields,
  diagnosisFields,
  repairFields,
  teachingButtons,
  traceback,
} from "../../ui/code/feedback.js";
import {
  type Button,
  button,
  buttonRows,
  COLOUR,
  mainButton,
  textFile,
  type View,
} from "../../ui/message.js";
import { excerpt, fit, paragraphs, sentence } from "../../ui/text.js";

const TITLES: Record<RunResult["outcome"], string> = {
  waiting: "⌨️ Waiting for your input",
  finished: "▶️ Output",
  error: "💥 Your code stopped with an error",
  timeout: "⏱️ Your code took too long",
  memory: "🧠 Your code used too much memory",
  output: "📜 Your code printed too much",
};

/** The lesson's page whose code the member edited. Both fields are unset for any other program. */
export type FromPage = RouteArgs<"modals", "run">;

function nextPageButton({ lessonId, pageIndex }: FromPage): Button | undefined {
  if (lessonId === undefined || pageIndex === undefined) return undefined;
  return mainButton("Next page", buttonId("read-on", { lessonId, pageIndex }), "➡️");
}

/** Without `programId`, it opens an empty form. */
export function editRunButton(
  programId: string | undefined,
  label = "Edit and run",
  from?: FromPage,
): Button {
  return mainButton(label, buttonId("edit-run", { programId, ...from }), "✏️");
}

export function runResultView(
  result: RunResult,
  programId: string,
  course: Course,
  from: FromPage = {},
): View {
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
  return {
    embeds: [
      {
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
        footer: whole ? undefined : { text: attached },
      },
    ],
    files: [...(whole ? [] : [textFile("output.txt", output)]), ...error.files],
    components: buttonRows(
      [
        ...teachingButtons(result.diagnoses, course),
        result.possibleCauses.length > 0 &&
          button("Not what I expected", buttonId("unexpected-run", { programId }), { emoji: "🤔" }),
      ],
      [
        editRunButton(programId, failure?.error?.type === "EOFError" ? "Add input" : undefined, from),
        nextPageButton(from),
        shareButton(buttonId("share-run", { programId })),
      ],
      [
        compiled && stepThroughButton(buttonId("step-run", { programId })),
        compiled &&
          (finished || failure?.error !== undefined) &&
          drawButton(buttonId("draw-run", { programId })),
      ],
    ),
  };
}

/** What **Not what I expected** shows. A program that draws random numbers may have nothing to show this time. */
export function possibleCausesView(
  { possibleCauses, code }: RunResult,
  programId: string,
  course: Course,
): View {
  return {
    embeds: [
      {
        color: COLOUR.info,
        title: "🤔 What else I noticed",
        description:
          possibleCauses.length > 0
            ? "This may be exactly what you meant. If it does not explain your result, **Step through** shows the run line by line."
            : "I ran your code again, and noticed nothing this time. **Step through** shows the run line by line.",
        fields: diagnosisFields(possibleCauses, code),
      },
    ],
    components: buttonRows(teachingButtons(possibleCauses, course), [
      editRunButton(programId),
      stepThroughButton(buttonId("step-run", { programId })),
    ]),
  };
}
