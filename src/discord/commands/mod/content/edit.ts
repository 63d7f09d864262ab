import { draftOf, extrasOf, fitsForms } from "../../../../authoring/edit.js";
import type { CodeExercise, Exercise } from "../../../../course/model.js";
import type { Study } from "../../../../study/study.js";
import { Refusal } from "../../../framework/errors.js";
import type { Action } from "../../../framework/feature.js";
import { respond } from "../../../framework/replies.js";
import { type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { buttonId } from "../../../routes.js";
import { button, MAX, mainButton, notice, textFile } from "../../../ui/message.js";
import { boldTitle, paragraphs } from "../../../ui/text.js";
import { EXERCISE_OPTION, findInLibrary, suggestFromLibrary } from "../library.js";
import { extrasButton } from "./add-views.js";
import { draftForm, extrasForm, LONGEST_TITLE } from "./draft-form.js";

type WithText<Kind extends Exercise> = { exercise: Kind; text: string };

function canUseForms(exercise: Exercise): exercise is CodeExercise {
  if (!fitsForms(exercise) || exercise.title.length > LONGEST_TITLE) return false;
  const { starter, hints } = extrasOf(exercise);
  const draft = draftOf(exercise);
  return (
    (draft.checks !== "" || draft.input !== "") &&
    [...Object.values(draft), starter, hints].every(({ length }) => length <= MAX.formInput)
  );
}

function exerciseWithText(study: Study, serverId: string, typed: string): WithText<Exercise> {
  const exercise = findInLibrary(study, serverId, typed, "Edit");
  const text = study.content.exerciseText(serverId, exercise.id);
  if (text === undefined)
    throw new Refusal(
      `I can't find the file of ${boldTitle(exercise)} any more. Ask whoever runs me to restore it, or add your own version with \`/mod add\`.`,
    );
  return { exercise, text };
}

/** An exercise that the forms can hold, with its file. */
export function editableExercise(study: Study, serverId: string, id: string): WithText<CodeExercise> {
  const { exercise, text } = exerciseWithText(study, serverId, id);
  if (!canUseForms(exercise))
    throw new Refusal(`${boldTitle(exercise)} does not fit the forms. \`/mod edit\` gives you its file.`);
  return { exercise, text };
}

/** `/mod edit` opens the forms. add.ts validates and saves what they send. */
export function editSubcommand(study: Study): Subcommand {
  function offerEdits(action: Action, typed: string): Promise<void> {
    const { exercise, text } = exerciseWithText(study, action.guildId, typed);
    const isShared = study.content.isShared(exercise.id);
    const isCorrected =
      isShared && study.content.catalogue(action.guildId).ownFile(exercise.id) !== undefined;
    const effects = paragraphs(
      isShared &&
        (isCorrected
          ? "This server has its own copy of this exercise of the course."
          : "Your changes apply only in this server, and you can go back to the original."),
      "If you change the checks, I grade the failed answers again.",
    );
    const original =
      isCorrected && button("Go back to the original", buttonId("restore-shared", { itemId: exercise.id }));
    const isInForms = canUseForms(exercise);
    const offer = isInForms
      ? `What would you like to change in ${boldTitle(exercise)}?`
      : `${boldTitle(exercise)} holds more than a form can show. Edit the attached file, and send it with \`/mod add\`.`;
    const view = notice(
      paragraphs(offer, effects),
      isInForms &&
        mainButton("Task, solution and checks", buttonId("edit-task", { exerciseId: exercise.id }), "✏️"),
      isInForms && extrasButton(exercise.id),
      original,
    );
    return respond(action, { ...view, files: [textFile(`${exercise.id}.md`, text)] });
  }
  return {
    definition: subcommand(
      "edit",
      "Change an exercise, yours or the course's, in this server",
      EXERCISE_OPTION,
    ),
    run: (call) => offerEdits(call, call.options.getString("exercise", true)),
    autocomplete(interaction) {
      const ownIds = new Set(study.content.files(interaction.guildId).map(({ id }) => id));
      const isOwn = ({ value }: { value: string | number }): number => Number(ownIds.has(String(value)));
      return suggestFromLibrary(study, interaction).sort((a, b) => isOwn(b) - isOwn(a));
    },
    buttons: {
      "mod-edit": (press, { exerciseId }) => offerEdits(press, exerciseId),
      "edit-task": (press, { exerciseId }) =>
        press.showModal(
          draftForm(draftOf(editableExercise(study, press.guildId, exerciseId).exercise), exerciseId),
        ),
      "edit-extras": (press, { exerciseId }) =>
        press.showModal(
          extrasForm(extrasOf(editableExercise(study, press.guildId, exerciseId).exercise), exerciseId),
        ),
    },
  };
}
