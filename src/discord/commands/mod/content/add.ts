import { withExtras } from "../../../../authoring/edit.js";
import { withLine } from "../../../../authoring/problems.js";
import type { Upload } from "../../../../authoring/upload.js";
import { ValidationQueue } from "../../../../authoring/validation-queue.js";
import { LARGEST_CONTENT_BYTES } from "../../../../course/parse.js";
import { decodeTextFile, NotTextError } from "../../../../course/text-file.js";
import { MemberError } from "../../../../member-error.js";
import { Additions, type ReadFile } from "../../../../study/additions.js";
import type { Download, RemoteFile } from "../../../framework/download.js";
import { explain, Refusal } from "../../../framework/errors.js";
import type { Action, FormSubmission } from "../../../framework/feature.js";
import { defer, respond } from "../../../framework/replies.js";
import { type ModServices, memberOf } from "../../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { buttonId } from "../../../routes.js";
import { typedIn } from "../../../ui/form.js";
import { type Button, button, notice, textFile, type View } from "../../../ui/message.js";
import { cut, inlineCode } from "../../../ui/text.js";
import { readOnce, readPythonFiles, readTaskForm, taskForm } from "./add-python-files.js";
import {
  type AdditionView,
  addedView,
  confirmReplacementView,
  extrasButton,
  problemsView,
} from "./add-views.js";
import { checkItem } from "./check-item.js";
import { draftForm, readDraft, readExtras } from "./draft-form.js";
import { editableExercise } from "./edit.js";
import { respondAndRegrade } from "./regrade.js";
import type { Regrader } from "./regrader.js";

const editButton = (id: string): Button => button("Edit", id, { emoji: "✏️" });

const withFile = (view: AdditionView, { fileName, text }: Upload): AdditionView => ({
  ...view,
  files: [textFile(fileName, text), ...(view.files ?? [])],
});

function draftIsGone(): never {
  throw new Refusal("I no longer have that. Send the file with `/mod add`.");
}

async function readUpload(download: Download, file: RemoteFile): Promise<ReadFile> {
  const fileName = cut(file.name, 100);
  const refuse = (what: string): Refusal =>
    new Refusal(
      `${inlineCode(fileName)} ${what}. Send a lesson or an exercise as a Markdown (\`.md\`) file, and save it as UTF-8. Or send two Python files as \`solution\` and \`tests\`, or use \`/mod add\` without a file to fill in a form.`,
    );
  if (/\.(py|ipynb)$/i.test(file.name)) throw refuse("is Python code, without a statement and checks");
  try {
    const { text, warning } = decodeTextFile(await download(file, LARGEST_CONTENT_BYTES));
    return { upload: { fileName, text }, readingWarnings: warning ? [withLine(warning)] : [] };
  } catch (error) {
    throw error instanceof NotTextError ? refuse(error.message) : error;
  }
}

/** `/mod add`: takes a file or a form, which is validated before any member sees it. */
export function addSubcommand(
  { study, grader, download, jobs, logger }: ModServices,
  regrader: Regrader,
): Subcommand {
  const additions = new Additions(study, new ValidationQueue(grader), jobs, checkItem);
  const drafts = study.contentDrafts;

  /** Parsing a file can block the bot for a moment, so Discord is answered before the work starts. */
  async function deferThenRespond(action: Action, work: () => Promise<AdditionView>): Promise<void> {
    await defer(action);
    const { toRegrade, ...view } = await work();
    await (toRegrade ? respondAndRegrade(regrader, action, toRegrade, view) : respond(action, view));
  }

  /** For an error after a form was sent. `advice` says where the moderator finds what they typed. */
  function stoppedView(error: unknown, advice: string, edit?: Button): View {
    if (!(error instanceof MemberError))
      logger.error({ err: error }, "Could not validate a moderator's exercise");
    return notice(`${explain(error)}\n\n${advice}`, edit);
  }

  async function addFile(
    action: Action,
    read: () => Promise<ReadFile>,
    mayReplace = false,
  ): Promise<AdditionView> {
    const result = await additions.addFile(memberOf(action), read, mayReplace);
    if (result.status === "refused")
      return problemsView(result, `Correct ${inlineCode(result.upload.fileName)} and add it again.`);
    const { upload, readingWarnings: warnings } = result;
    if (result.status === "valid")
      return confirmReplacementView(
        result.item,
        result.shared,
        drafts.save(memberOf(action), upload),
        warnings,
      );
    return addedView(result, study.courseOf(action.guildId), [...warnings, ...result.warnings.map(withLine)]);
  }

  async function addForm(submission: FormSubmission, editedId?: string): Promise<AdditionView> {
    const draft = readDraft(submission);
    const draftId = drafts.save(memberOf(submission), draft);
    const edit = (exerciseId?: string) => editButton(buttonId("add", { draftId, exerciseId }));
    try {
      const result = await additions.addForm(memberOf(submission), draft, editedId);
      if (result.status === "refused") {
        const advice = `${result.wasValidated ? "Lines are those of the attached file. " : ""}**Edit** opens the form as you left it.`;
        return withFile(problemsView(result, advice, edit(editedId)), result.upload);
      }
      const warnings = result.warnings.map(({ message }) => message);
      const view = addedView(result, study.courseOf(submission.guildId), warnings, edit(result.item.id));
      return withFile(view, result.upload);
    } catch (error) {
      return stoppedView(error, "What you typed is saved.", edit(editedId));
    }
  }

  async function addPythonFiles(submission: FormSubmission, draftId: string): Promise<AdditionView> {
    const [who, saved] = [memberOf(submission), drafts.pythonFiles(submission.guildId, draftId)];
    if (!saved)
      return withFile(
        notice(
          "I no longer have the two files. Send them with `/mod add` again. Your statement is attached.",
        ),
        { fileName: "statement.md", text: typedIn(submission, "statement") },
      );
    const draft = readTaskForm(submission, saved);
    const edit = () => editButton(buttonId("add-python", { draftId: drafts.save(who, draft) }));
    try {
      const [solution, tests] = [
        await readOnce(download, draft.solution),
        await readOnce(download, draft.tests),
      ];
      const result = await additions.addPythonFiles(who, draft.typed, solution, tests);
      const view =
        result.status === "refused"
          ? problemsView(
              result,
              "**Edit** opens the form as you left it, and takes the corrected files.",
              edit(),
            )
          : addedView(result, study.courseOf(who.serverId), [...solution.warnings, ...tests.warnings]);
      return withFile(view, result.upload);
    } catch (error) {
      return stoppedView(error, "What you typed is saved, and **Edit** takes other files.", edit());
    }
  }

  async function changeExtras(submission: FormSubmission, id: string): Promise<AdditionView> {
    const { text, exercise } = editableExercise(study, submission.guildId, id);
    const extras = readExtras(submission);
    const advice =
      "What you typed is in the attached file. Correct it there and send it with `/mod add`, or open the form again.";
    try {
      const result = await additions.changeExtras(memberOf(submission), id, extras);
      return result.status === "refused"
        ? withFile(problemsView(result, advice, extrasButton(id)), result.upload)
        : addedView(result, study.courseOf(submission.guildId), []);
    } catch (error) {
      return withFile(stoppedView(error, advice), {
        fileName: `${id}.md`,
        text: withExtras(text, exercise, extras),
      });
    }
  }

  return {
    definition: subcommand(
      "add",
      "Add or update an exercise or a lesson of your own",
      option("Attachment", "file", "A Markdown file. Leave it out to fill in a form."),
      option("Attachment", "solution", "A .py file that passes the tests. A form asks for the statement."),
      option("Attachment", "tests", "A .py file of pytest or unittest tests that import the solution."),
    ),
    run(call) {
      if (call.options.getAttachment("solution") || call.options.getAttachment("tests")) {
        // A form must open within three seconds, so the files are downloaded only when it comes back.
        const draft = readPythonFiles(call);
        return call.showModal(taskForm(drafts.save(memberOf(call), draft), draft));
      }
      const file = call.options.getAttachment("file");
      if (!file) return call.showModal(draftForm());
      return deferThenRespond(call, () => addFile(call, () => readUpload(download, file)));
    },
    modals: {
      add: (submission, { exerciseId }) =>
        deferThenRespond(submission, () => addForm(submission, exerciseId)),
      "add-python": (submission, { draftId }) =>
        deferThenRespond(submission, () => addPythonFiles(submission, draftId)),
      "edit-extras": (submission, { exerciseId }) =>
        deferThenRespond(submission, () => changeExtras(submission, exerciseId)),
    },
    buttons: {
      add: (press, { draftId, exerciseId }) =>
        press.showModal(draftForm(drafts.form(press.guildId, draftId) ?? draftIsGone(), exerciseId)),
      "add-python"(press, { draftId }) {
        const draft = drafts.pythonFiles(press.guildId, draftId);
        if (!draft) throw new Refusal("I no longer have that. Send the two files with `/mod add` again.");
        return press.showModal(taskForm(draftId, draft));
      },
      "add-replace"(press, { draftId }) {
        const upload = drafts.upload(press.guildId, draftId) ?? draftIsGone();
        return deferThenRespond(press, () =>
          addFile(press, async () => ({ upload, readingWarnings: [] }), true),
        );
      },
    },
  };
}
