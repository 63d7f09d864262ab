import type { Practice } from "../../../practice/practice.js";
import type { ButtonPress, CommandCall, FormSubmission } from "../../framework/feature.js";
import { followUp, respond } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { MAX, mainButton, notice, textFile } from "../message.js";
import { plural } from "../text.js";
import { type CodeFormContent, codeForm, mayBeCut, readCodeForm } from "./code-form.js";
import { failureIn } from "./feedback.js";

/** Code that is too long for a form comes back as a file, with a button (`emptyId`) to a form that takes one. */
export async function openCodeForm(
  action: ButtonPress | CommandCall,
  practice: Practice,
  { id, title, emptyId, ...content }: CodeFormContent & { id: string; title: string; emptyId: string },
): Promise<unknown> {
  const form = codeForm(id, title, {
    ...content,
    failure: action.isButton() ? failureIn(action.message) : undefined,
  });
  practice.announce(memberOf(action));
  if (form) return action.showModal(form);
  return respond(action, {
    ...notice(
      "This code is too long for a Discord form, so here it is as a file. Edit it, and send the file back.",
      mainButton("Send a file", emptyId, "📎"),
    ),
    files: [textFile("code.py", content.code)],
  });
}

/** Follows a form's result with a warning, if that may have been about only the start of the program. */
export async function warnIfCut(submission: FormSubmission): Promise<void> {
  if (!mayBeCut(submission) || readCodeForm(submission).file) return;
  await followUp(
    submission,
    notice(
      `✂️ A box of the form holds ${plural(MAX.formInput, "character")}, and yours was full, so Discord may have cut off the end of your code. If so, open the form again, which now has another box, or send a file.`,
    ),
  );
}
