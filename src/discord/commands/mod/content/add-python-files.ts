// `/mod add solution tests`: two Python files, and a form for the rest.
import { ComponentType, TextInputStyle } from "discord.js";
import {
  type ExerciseFromFiles,
  exerciseFromFiles,
  type TypedTask,
} from "../../../../authoring/python-files.js";
import type { Upload, ValidatedUpload } from "../../../../authoring/upload.js";
import type { ContentItem } from "../../../../course/model.js";
import { MemberError } from "../../../../member-error.js";
import type { PythonFilesDraft } from "../../../../study/content-drafts.js";
import type { RemoteFile } from "../../../framework/download.js";
import { explain, Refusal } from "../../../framework/errors.js";
import type { ButtonPress, CommandCall, FormSubmission } from "../../../framework/feature.js";
import { type ModServices, memberOf } from "../../../framework/services.js";
import { buttonId, modalId } from "../../../routes.js";
import { readCodeFile } from "../../../ui/code/read-code-file.js";
import { type Form, form, labelled, textInput, typedIn } from "../../../ui/form.js";
import { type Button, button, notice, textFile, type View } from "../../../ui/message.js";
import { cut } from "../../../ui/text.js";
import { problemsView } from "./add-views.js";
import { LONGEST_TITLE } from "./draft-form.js";

const ROLES = ["solution", "tests"] as const;

/** The steps that this shares with the other ways of adding. */
export interface Adding {
  validate(submission: FormSubmission, upload: Upload): Promise<ValidatedUpload>;
  save(serverId: string, item: ContentItem, upload: Upload, warnings: string[]): View;
}

/** Once it has been sent, the form can also take corrected files. */
function taskForm(draftId: string, draft: PythonFilesDraft): Form {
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

const sentFile = ({ name, url, size }: RemoteFile): PythonFilesDraft["tests"] => ({ name, url, size });

function withForm(draft: PythonFilesDraft, submission: FormSubmission): Required<PythonFilesDraft> {
  const text = (name: keyof TypedTask): string => typedIn(submission, name).replace(/\r\n?/g, "\n");
  const file = (role: (typeof ROLES)[number]) => {
    const field = submission.fields.fields.get(role);
    const corrected = field?.type === ComponentType.FileUpload ? field.attachments?.first() : undefined;
    return corrected ? sentFile(corrected) : draft[role];
  };
  const typed = {
    title: text("title").trim(),
    statement: text("statement").trim(),
    starter: text("starter"),
  };
  return { typed, solution: file("solution"), tests: file("tests") };
}

export class PythonFiles {
  constructor(
    private readonly services: Pick<ModServices, "study" | "download" | "logger">,
    private readonly adding: Adding,
  ) {}

  /** A form must open within three seconds, so the files are downloaded only when it comes back. */
  begin(call: CommandCall): Promise<unknown> {
    const [solution, tests] = ROLES.map((role) => call.options.getAttachment(role));
    if (!solution || !tests || call.options.getAttachment("file"))
      throw new Refusal(
        "Send `solution` and `tests` together, each as a Python file, and leave `file` out. For a solution without tests, use `/mod add` by itself and type the checks.",
      );
    const draft = { solution: sentFile(solution), tests: sentFile(tests) };
    return call.showModal(taskForm(this.services.study.contentDrafts.save(memberOf(call), draft), draft));
  }

  reopen(press: ButtonPress, draftId: string): Promise<unknown> {
    const draft = this.services.study.contentDrafts.pythonFiles(press.guildId, draftId);
    if (!draft) throw new Refusal("I no longer have that. Send the two files with `/mod add` again.");
    return press.showModal(taskForm(draftId, draft));
  }

  async add(submission: FormSubmission, draftId: string): Promise<View> {
    const { study, logger } = this.services;
    const saved = study.contentDrafts.pythonFiles(submission.guildId, draftId);
    if (!saved)
      return {
        ...notice(
          "I no longer have the two files. Send them with `/mod add` again. Your statement is attached.",
        ),
        files: [textFile("statement.md", typedIn(submission, "statement"))],
      };
    const draft = withForm(saved, submission);
    function editButton(): Button {
      const draftId = study.contentDrafts.save(memberOf(submission), draft);
      return button("Edit", buttonId("add-python", { draftId }), { emoji: "✏️" });
    }
    const catalogue = study.content.catalogue(submission.guildId);
    const id = catalogue.idFor(draft.typed.title, (each) => study.content.isTaken(submission.guildId, each));
    try {
      const { exercise, warnings } = await this.#read(id, draft);
      const upload = { fileName: `${id}.md`, text: exercise.text };
      const found =
        exercise.problems.length === 0 ? await this.adding.validate(submission, upload) : undefined;
      const view = found?.item
        ? this.adding.save(submission.guildId, found.item, upload, warnings)
        : problemsView(
            catalogue.withId(id).length > 0,
            found?.problems.map(exercise.describe) ?? exercise.problems,
            "**Edit** opens the form as you left it, and takes the corrected files.",
            editButton(),
          );
      return { ...view, files: [textFile(upload.fileName, upload.text), ...(view.files ?? [])] };
    } catch (error) {
      if (!(error instanceof MemberError))
        logger.error({ err: error }, "Could not validate a moderator's exercise");
      return notice(
        `${explain(error)}\n\nWhat you typed is saved, and **Edit** takes other files.`,
        editButton(),
      );
    }
  }

  /** Keeps each file's code in the draft, because an attachment's address expires. */
  async #read(
    id: string,
    draft: Required<PythonFilesDraft>,
  ): Promise<{ exercise: ExerciseFromFiles; warnings: string[] }> {
    const warnings: string[] = [];
    const read = async (file: PythonFilesDraft["tests"]) => {
      if (file.code === undefined) {
        const { code, repairs } = await readCodeFile(this.services.download, file);
        file.code = code;
        warnings.push(...repairs.map(({ message }) => message));
      }
      return { name: cut(file.name, 100), code: file.code };
    };
    const exercise = exerciseFromFiles(id, draft.typed, await read(draft.solution), await read(draft.tests));
    return { exercise, warnings };
  }
}
