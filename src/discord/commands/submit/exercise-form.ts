// The form in which an exercise's code is typed, and the three things that can happen to what it sends.
import type { CodeInput, Task } from "../../../course/task.js";
import { proposeIndentation } from "../../../practice/indentation.js";
import type { Edited, OpenExercise } from "../../../practice/types.js";
import { explain, Refusal } from "../../framework/errors.js";
import type { ButtonPress, CommandCall, FormSubmission } from "../../framework/feature.js";
import { respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { buttonId, modalId } from "../../routes.js";
import { exerciseButton } from "../../ui/buttons.js";
import { readCodeForm } from "../../ui/code/code-form.js";
import { indentationView } from "../../ui/code/feedback.js";
import { openCodeForm, warnIfCut } from "../../ui/code/open-code-form.js";
import { readCodeFile } from "../../ui/code/read-code-file.js";
import { button, mainButton, notice, textFile, type View } from "../../ui/message.js";
import { sentence } from "../../ui/text.js";
import { runAndShow } from "../run/run-program.js";
import { sendAnswer } from "./send-answer.js";

/** `from` is "starter", "empty", "whole" or the id of a saved program. Without it, the form holds the draft. */
export function openExerciseForm(
  { practice }: Services,
  action: ButtonPress | CommandCall,
  { task, draft, starter, blockedBy }: OpenExercise & { task: Task<CodeInput> },
  from?: string,
): Promise<unknown> {
  const who = memberOf(action);
  const exerciseId = task.id;
  const emptyId = buttonId("submit", { exerciseId, from: "empty" });
  const saved = from === undefined ? undefined : practice.programs.savedCode(who, from);
  const other = from === "empty" ? "" : from === "starter" ? starter : saved;
  const program = other ?? draft.code;
  if (blockedBy && program === "" && from !== "empty")
    throw new Refusal(
      `This stage builds on your code from **${sentence(blockedBy.title)}**. Solve that first, or open its solution, and I'll start you off from there.`,
      exerciseButton(blockedBy),
      button("I have my own code", emptyId),
    );
  const scope = from === "whole" || from === "starter" ? from : other === undefined ? "part" : undefined;
  return openCodeForm(action, practice, {
    id: modalId("submit", { exerciseId, scope, draftVersion: draft.version }),
    title: task.title,
    emptyId,
    code: scope === "whole" ? program : practice.partOf(who, exerciseId, program),
    task: task.statement,
    offersRun: task.input.canRun,
  });
}

/** A form is gone once it is sent, so what was typed comes back as a file if it cannot be kept. */
export function withTypedText(view: View, text: string, name = "code.py"): View {
  return { ...view, files: text === "" ? [] : [textFile(name, text)] };
}

export async function receiveExerciseForm(
  services: Services,
  submission: FormSubmission,
  edited: Edited,
): Promise<void> {
  const { practice } = services;
  const who = memberOf(submission);
  const { exerciseId } = edited;
  const { code, file, onlyRun } = readCodeForm(submission);
  const indented = file ? undefined : proposeIndentation(code);

  if (indented !== undefined) {
    const view = await whileWaiting(submission, async (waiting) => {
      const whole = await practice.saveEdit(who, edited, indented, waiting);
      const programId = practice.programs.save(who, { code: whole.code });
      const confirm = onlyRun
        ? mainButton("Yes, run it", buttonId("run-saved", { programId, exerciseId }), "▶️")
        : mainButton("Yes, submit it", buttonId("submit-program", { exerciseId, programId }), "📨");
      const edit = buttonId("submit", { exerciseId, from: whole.isSaved ? undefined : programId });
      return indentationView(indented, confirm, edit);
    }).catch((error: unknown) => withTypedText(notice(explain(error)), code));
    await respond(submission, view);
  } else if (onlyRun) {
    await runAndShow(services, submission, { code }, { exerciseId }, async (waiting) => {
      const sent = file ? await readCodeFile(services.download, file) : { code, repairs: [] };
      if (sent.code.trim() === "") return sent;
      return { ...sent, code: (await practice.saveEdit(who, edited, sent.code, waiting)).code };
    });
  } else if (file) {
    // What was typed must outlive an unusable file.
    if (code !== "")
      await whileWaiting(submission, (waiting) => practice.saveEdit(who, edited, code, waiting));
    await sendAnswer(services, submission, {
      exerciseId,
      answer: file,
      scope: edited.scope === "part" ? undefined : edited.scope,
    });
  } else {
    await sendAnswer(services, submission, { ...edited, answer: code });
  }
  await warnIfCut(submission);
}
