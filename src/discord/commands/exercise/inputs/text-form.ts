import type { Task, TextInput } from "../../../../course/task.js";
import type { FormSubmission } from "../../../framework/feature.js";
import { taskDisplay } from "../../../ui/code/code-form.js";
import { type Form, form, textInput, typedIn } from "../../../ui/form.js";
import { MAX } from "../../../ui/message.js";
import { codeBlock } from "../../../ui/text.js";

export function textForm(id: string, { title, input }: Task<TextInput>, draft = ""): Form {
  return form(id, title, [
    ...taskDisplay(codeBlock(input.program, "python")),
    textInput(input.question, input.instruction, {
      custom_id: "answer",
      required: true,
      value: draft.length <= MAX.formInput ? draft : undefined,
    }),
  ]);
}

export function readTextForm(submission: FormSubmission): string {
  return typedIn(submission, "answer");
}
