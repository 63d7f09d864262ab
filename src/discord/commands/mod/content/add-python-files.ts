// `/mod add solution tests`: two Python files, and a form for the rest.
import { ComponentType, TextInputStyle } from "discord.js";
import type { PythonFile } from "../../../../authoring/python-files.js";
import type { PythonFilesDraft } from "../../../../study/content-drafts.js";
import type { Download, RemoteFile } from "../../../framework/download.js";
import { Refusal } from "../../../framework/errors.js";
import type { CommandCall, FormSubmission } from "../../../framework/feature.js";
import { modalId } from "../../../routes.js";
import { readCodeFile } from "../../../ui/code/read-code-file.js";
import { type Form, form, labelled, textInput } from "../../../ui/form.js";
import { cut, inlineCode } from "../../../ui/text.js";
import { LONGEST_TITLE, readTask, typedText } from "./draft-form.js";

const ROLES = ["solution", "tests"] as const;

type SentFile = PythonFilesDraft["tests"];

/** Once it has been sent, the form can also take corrected files. */
export function taskForm(draftId: string, draft: PythonFilesDraft): Form {
  const { typed } = draft;
  const uploads = ROLES.map((role) =>
    labelled(`Corrected ${role}`, `Leave it out to keep ${cut(draft[role].name, 60)}.`, {
      type: ComponentType.FileUpload,
      custom_id: role,
      required: false,
      max_values: 1,
    }),
  );
  return form(modalId("add-python", { draftId }), "Add an exercise", [
    textInput("Title", undefined, {
      custom_id: "title",
      value: typed?.title,
      required: true,
      style: TextInputStyle.Short,
      max_length: LONGEST_TITLE,
    }),
    textInput("Statement", "What to write. Members don't see the tests, so give every name that they use.", {
      custom_id: "statement",
      value: typed?.statement,
      required: true,
    }),
    textInput("Starter", "The code that members start with.", {
      custom_id: "starter",
      value: typed?.starter,
    }),
    ...(typed ? uploads : []),
  ]);
}

const sentFile = ({ name, url, size }: RemoteFile): SentFile => ({ name, url, size });

export function readPythonFiles({ options }: CommandCall): PythonFilesDraft {
  const [solution, tests] = ROLES.map((role) => options.getAttachment(role));
  if (!solution || !tests || options.getAttachment("file"))
    throw new Refusal(
      "Send `solution` and `tests` together, each as a Python file, and leave `file` out. For a solution without tests, use `/mod add` by itself and type the checks.",
    );
  return { solution: sentFile(solution), tests: sentFile(tests) };
}

export function readTaskForm(
  submission: FormSubmission,
  draft: PythonFilesDraft,
): Required<PythonFilesDraft> {
  const file = (role: (typeof ROLES)[number]) => {
    const field = submission.fields.fields.get(role);
    const corrected = field?.type === ComponentType.FileUpload ? field.attachments?.first() : undefined;
    return corrected ? sentFile(corrected) : draft[role];
  };
  const typed = { ...readTask(submission), starter: typedText(submission, "starter") };
  return { typed, solution: file("solution"), tests: file("tests") };
}

/** Keeps the code in `file`, and so in the draft, because an attachment's address expires. */
export async function readOnce(
  download: Download,
  file: SentFile,
): Promise<PythonFile & { warnings: string[] }> {
  const { code, repairs } =
    file.code === undefined ? await readCodeFile(download, file) : { code: file.code, repairs: [] };
  file.code = code;
  const name = cut(file.name, 100);
  return { name, code, warnings: repairs.map(({ message }) => `${inlineCode(name)}: ${message}`) };
}
