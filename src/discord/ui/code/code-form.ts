import { ComponentType } from "discord.js";
import { EMPTY_LINE, inputLines, inputText } from "../../../course/program-checks.js";
import type { RemoteFile } from "../../framework/download.js";
import type { FormSubmission } from "../../framework/feature.js";
import { type Form, form, isTicked, labelled, textInput, typedIn } from "../form.js";
import { MAX } from "../message.js";
import { paragraphs, splitMarkdown } from "../text.js";
import { joinCode, splitCode } from "./split-code.js";

/** Past this length the form gains an empty input, so that a program can always grow. */
const NEARLY_FULL = 2400;
/** A cut may fall in blank lines or indentation, which the app then trims. This allows for that much. */
const TRIMMED_END = 20;
const TASK_LENGTH = 1900;

const FILE_INPUT = labelled("Or send a file", "A .py file, used instead of the code above.", {
  type: ComponentType.FileUpload,
  custom_id: "file",
  required: false,
  max_values: 1,
});

/** A form covers the message that opened it, so it repeats the task, or the start of a long one. */
export function taskDisplay(markdown: string | undefined): Form["components"] {
  if (!markdown) return [];
  const [start, ...rest] = splitMarkdown(markdown, TASK_LENGTH);
  const content = paragraphs(start, rest.length > 0 && "-# The rest is in the message behind this form.");
  return [{ type: ComponentType.TextDisplay, content }];
}

const ONLY_RUN = labelled(
  "Only run it",
  "Runs your code with the lines that you add below it, such as print(...). This is no attempt.",
  { type: ComponentType.Checkbox, custom_id: "only-run" },
);

export interface CodeFormContent {
  code: string;
  /** If this is set, even to no lines, the form also asks for input. */
  input?: string[];
  task?: string;
  /** Markdown that says what went wrong last time. It stands above the code, and the task then stands below. */
  failure?: string;
  /** Whether the member can have the code run instead of graded. */
  offersRun?: boolean;
}

/** Returns undefined if the code is too long for a form. */
export function codeForm(
  id: string,
  title: string,
  { code, input, task, failure, offersRun }: CodeFormContent,
): Form | undefined {
  const stdin = input && inputText(input);
  const note = `One line for each call of input(). Write ${EMPTY_LINE} for an empty line.`;
  const extras = input ? [textInput("Input (optional)", note, { custom_id: "stdin", value: stdin })] : [];
  const room = MAX.formComponents - extras.length;
  const parts = splitCode(code, room - 1) ?? splitCode(code, room);
  if (!parts || (stdin ?? "").length > MAX.formInput) return undefined;
  if (parts.length < room - 1 && (parts.at(-1) ?? "").length > NEARLY_FULL) parts.push("");
  const inputs = parts.map((value, index) =>
    textInput(
      index === 0 ? "Your code" : `Your code, part ${index + 1}`,
      index === 0 && parts.length > 1 ? "The parts are joined into one program." : undefined,
      {
        custom_id: `code${index}`,
        value,
        placeholder: index === 0 ? "Type or paste Python here" : "More room",
      },
    ),
  );
  const fields = [...inputs, ...extras, ...(offersRun ? [ONLY_RUN] : []), FILE_INPUT];
  if (offersRun && fields.length > MAX.formComponents) fields.splice(-2, 1);
  const texts = [...taskDisplay(failure), ...taskDisplay(task)];
  const above = fields.length < MAX.formComponents ? texts.slice(0, 1) : [];
  return form(id, title, [...above, ...fields, ...texts.slice(1)].slice(0, MAX.formComponents));
}

function typedCode(submission: FormSubmission): string[] {
  return Array.from({ length: MAX.formComponents }, (_, index) => typedIn(submission, `code${index}`));
}

/** Whether a box came back full. Discord's apps silently cut a longer paste, and then trim its end. */
export function mayBeCut(submission: FormSubmission): boolean {
  return typedCode(submission).some(({ length }) => length > MAX.formInput - TRIMMED_END);
}

export interface SentCodeForm {
  code: string;
  input: string[];
  file?: RemoteFile;
  onlyRun: boolean;
}

export function readCodeForm(submission: FormSubmission): SentCodeForm {
  const upload = submission.fields.fields.get("file");
  return {
    code: joinCode(typedCode(submission)),
    input: inputLines(typedIn(submission, "stdin")),
    file: upload?.type === ComponentType.FileUpload ? upload.attachments?.first() : undefined,
    onlyRun: isTicked(submission, "only-run"),
  };
}
