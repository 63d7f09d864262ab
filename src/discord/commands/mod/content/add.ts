import PQueue from "p-queue";
import type { Catalogue } from "../../../../authoring/catalogue.js";
import { completeDraft, type Draft } from "../../../../authoring/draft.js";
import { fitsForms, gradesDifferently, withDraft, withExtras } from "../../../../authoring/edit.js";
import type { ContentRunner } from "../../../../authoring/problems.js";
import { type Upload, validateUpload } from "../../../../authoring/upload.js";
import { ValidationQueue } from "../../../../authoring/validation-queue.js";
import type { ContentItem, Exercise, Problem } from "../../../../course/model.js";
import { LARGEST_CONTENT_BYTES } from "../../../../course/parse.js";
import { decodeTextFile, NotTextError } from "../../../../course/text-file.js";
import { MemberError } from "../../../../member-error.js";
import type { Download, RemoteFile } from "../../../framework/download.js";
import { explain, Refusal } from "../../../framework/errors.js";
import type { Action, FormSubmission } from "../../../framework/feature.js";
import { defer, respond } from "../../../framework/replies.js";
import { type ModServices, memberOf } from "../../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { buttonId } from "../../../routes.js";
import { type Button, button, notice, textFile, type View } from "../../../ui/message.js";
import { cut, inlineCode } from "../../../ui/text.js";
import { PythonFiles } from "./add-python-files.js";
import { addedView, confirmReplacementView, extrasButton, problemsView } from "./add-views.js";
import { checkItem } from "./check-item.js";
import { draftForm, readDraft, readExtras } from "./draft-form.js";
import { editableExercise } from "./edit.js";
import { respondAndRegrade } from "./regrade.js";
import type { Regrader } from "./regrader.js";

/** What the moderator is shown, and the exercise whose checks have changed, if one has. */
type Result = View & { toRegrade?: Exercise };

const withFile = (view: Result, name: string, text: string): Result => ({
  ...view,
  files: [textFile(name, text), ...(view.files ?? [])],
});

const withLine = ({ line, message }: Omit<Problem, "file">): string => `Line ${line}: ${message}`;

const reusedIdWarning = (id: string): string =>
  `A deleted exercise had the id \`${id}\`, so members who solved that one have solved this one too. If this is a new exercise, give it another \`id:\` and add it again.`;

function draftIsGone(): never {
  throw new Refusal("I no longer have that. Send the file with `/mod add`.");
}

async function readUpload(
  download: Download,
  file: RemoteFile,
): Promise<{ upload: Upload; warnings: string[] }> {
  const fileName = cut(file.name, 100);
  const refuse = (what: string): Refusal =>
    new Refusal(
      `${inlineCode(fileName)} ${what}. Send a lesson or an exercise as a Markdown (\`.md\`) file, and save it as UTF-8. Or send two Python files as \`solution\` and \`tests\`, or use \`/mod add\` without a file to fill in a form.`,
    );
  if (/\.(py|ipynb)$/i.test(file.name)) throw refuse("is Python code, without a statement and checks");
  try {
    const { text, warning } = decodeTextFile(await download(file, LARGEST_CONTENT_BYTES));
    return { upload: { fileName, text }, warnings: warning ? [withLine(warning)] : [] };
  } catch (error) {
    throw error instanceof NotTextError ? refuse(error.message) : error;
  }
}

/** A form that changes an exercise keeps the parts of its file that the form does not show. */
function mergedWithFile(
  catalogue: Catalogue,
  id: string,
  text: string | undefined,
  draft: Draft,
  completed: string,
): string {
  const exercise = catalogue.withId(id).find((each) => each.kind !== "lesson");
  return text && exercise && fitsForms(exercise) ? withDraft(text, exercise, draft, completed) : completed;
}

/** `/mod add`: takes a file or a form, and validates it before any member sees it. */
export function addSubcommand(
  { study, grader, download, jobs, logger }: ModServices,
  regrader: Regrader,
): Subcommand {
  const validations = new ValidationQueue(grader);
  /** A server's changes take turns, so that each starts from the file that the one before it saved. */
  const turns = new Map<string, PQueue>();

  const validateFor = ({ user, guildId }: Action, upload: Upload) =>
    jobs.run(user.id, () => validate(upload, study.content.catalogue(guildId), validations.begin()));
  const validate = (upload: Upload, catalogue: Catalogue, runner: ContentRunner) =>
    validateUpload(upload, catalogue, (item, course) => checkItem(item, course, runner));

  /** Parsing a file can block the bot for a moment, so Discord is answered before the work starts. */
  async function deferThenRespond(action: Action, work: () => Promise<Result>): Promise<void> {
    await defer(action);
    const queue = turns.get(action.guildId) ?? new PQueue({ concurrency: 1 });
    turns.set(action.guildId, queue);
    const { toRegrade, ...view } = await queue.add(work);
    if (toRegrade) await respondAndRegrade(regrader, action, toRegrade, view);
    else await respond(action, view);
  }

  /** The version that is replaced comes back as a file, so that an id used twice by accident loses nothing. */
  function save(
    serverId: string,
    item: ContentItem,
    upload: Upload,
    warnings: string[],
    edit?: Button,
  ): Result {
    const before = study.content.catalogue(serverId);
    study.content.save(serverId, { id: item.id, ...upload });
    const isUpdate = before.withId(item.id).length > 0;
    const reused = !isUpdate && study.content.wasUsed(serverId, item.id) ? [reusedIdWarning(item.id)] : [];
    const course = study.courseOf(serverId);
    const view: Result = addedView({ item, course, isUpdate, warnings: [...reused, ...warnings], edit });
    const earlier = before.withId(item.id).find((each) => each.kind !== "lesson");
    if (
      earlier &&
      item.kind !== "lesson" &&
      gradesDifferently(earlier, item) &&
      study.regrades.wasTried(serverId, item.id)
    )
      view.toRegrade = item;
    const previous = before.ownFile(item.id)?.text ?? upload.text;
    return previous === upload.text ? view : withFile(view, `${item.id}-previous.md`, previous);
  }

  async function addFile(
    action: Action,
    upload: Upload,
    { mayReplace = false, warnings = [] }: { mayReplace?: boolean; warnings?: string[] },
  ): Promise<Result> {
    const catalogue = study.content.catalogue(action.guildId);
    const { item, ...found } = await validateFor(action, upload);
    if (!item)
      return problemsView(
        found.isUpdate,
        found.problems.map(withLine),
        `Correct ${inlineCode(upload.fileName)} and add it again.`,
      );
    const [shared] = catalogue.ownFile(item.id) ? [] : catalogue.withId(item.id);
    if (shared && !mayReplace)
      return confirmReplacementView(
        item,
        shared,
        study.contentDrafts.save(memberOf(action), upload),
        warnings,
      );
    return save(action.guildId, item, upload, [...warnings, ...found.warnings.map(withLine)]);
  }

  async function addDraft(submission: FormSubmission, draft: Draft, editedId: string): Promise<Result> {
    const catalogue = study.content.catalogue(submission.guildId);
    const draftId = study.contentDrafts.save(memberOf(submission), draft);
    const editButton = (exerciseId: string): Button =>
      button("Edit", buttonId("add", { draftId, exerciseId }), { emoji: "✏️" });
    const id =
      editedId || catalogue.idFor(draft.title, (each) => study.content.isTaken(submission.guildId, each));
    const fileName = `${id}.md`;
    const runner = validations.begin();
    const refuse = (problems: string[], advice: string, text: string): View =>
      withFile(
        problemsView(catalogue.withId(id).length > 0, problems, advice, editButton(editedId)),
        fileName,
        text,
      );
    try {
      return await jobs.run(submission.user.id, async () => {
        const { text: completed, problems } = await completeDraft(id, draft, runner);
        const text = mergedWithFile(
          catalogue,
          id,
          study.content.exerciseText(submission.guildId, id),
          draft,
          completed,
        );
        if (problems.length > 0) return refuse(problems, "**Edit** opens the form as you left it.", text);
        const { item, ...found } = await validate({ fileName, text }, catalogue, runner);
        if (!item) {
          const advice = "Lines are those of the attached file. **Edit** opens the form as you left it.";
          return refuse(found.problems.map(withLine), advice, text);
        }
        const warnings = found.warnings.map(({ message }) => message);
        return withFile(
          save(submission.guildId, item, { fileName, text }, warnings, editButton(id)),
          fileName,
          text,
        );
      });
    } catch (error) {
      if (!(error instanceof MemberError))
        logger.error({ err: error }, "Could not validate a moderator's exercise");
      return notice(`${explain(error)}\n\nWhat you typed is saved.`, editButton(editedId));
    }
  }

  async function addExtras(submission: FormSubmission, exerciseId: string): Promise<Result> {
    const own = editableExercise(study, submission.guildId, exerciseId);
    const upload = {
      fileName: `${exerciseId}.md`,
      text: withExtras(own.text, own.exercise, readExtras(submission)),
    };
    const advice =
      "What you typed is in the attached file. Correct it there and send it with `/mod add`, or open the form again.";
    const refuse = (problems: string[]): Result =>
      withFile(problemsView(true, problems, advice, extrasButton(exerciseId)), upload.fileName, upload.text);
    try {
      const { item, problems } = await validateFor(submission, upload);
      return item ? save(submission.guildId, item, upload, []) : refuse(problems.map(withLine));
    } catch (error) {
      if (!(error instanceof MemberError))
        logger.error({ err: error }, "Could not validate a moderator's exercise");
      return withFile(notice(`${explain(error)}\n\n${advice}`), upload.fileName, upload.text);
    }
  }

  const pythonFiles = new PythonFiles({ study, download, logger }, { validate: validateFor, save });

  return {
    definition: subcommand(
      "add",
      "Add or update an exercise or a lesson of your own",
      option("Attachment", "file", "A Markdown file. Leave it out to fill in a form."),
      option("Attachment", "solution", "A .py file that passes the tests. A form asks for the statement."),
      option("Attachment", "tests", "A .py file of pytest or unittest tests that import the solution."),
    ),
    run(call) {
      if (call.options.getAttachment("solution") || call.options.getAttachment("tests"))
        return pythonFiles.begin(call);
      const file = call.options.getAttachment("file");
      if (!file) return call.showModal(draftForm());
      return deferThenRespond(call, async () => {
        const { upload, warnings } = await readUpload(download, file);
        return addFile(call, upload, { warnings });
      });
    },
    modals: {
      "add-python": (submission, { draftId }) =>
        deferThenRespond(submission, () => pythonFiles.add(submission, draftId)),
      "edit-extras": (submission, { exerciseId }) =>
        deferThenRespond(submission, () => addExtras(submission, exerciseId)),
      add: (submission, { exerciseId = "" }) =>
        deferThenRespond(submission, () => addDraft(submission, readDraft(submission), exerciseId)),
    },
    buttons: {
      "add-python": (press, { draftId }) => pythonFiles.reopen(press, draftId),
      add: (press, { draftId, exerciseId }) =>
        press.showModal(
          draftForm(study.contentDrafts.form(press.guildId, draftId) ?? draftIsGone(), exerciseId),
        ),
      "add-replace"(press, { draftId }) {
        const upload = study.contentDrafts.upload(press.guildId, draftId) ?? draftIsGone();
        return deferThenRespond(press, () => addFile(press, upload, { mayReplace: true }));
      },
    },
  };
}
