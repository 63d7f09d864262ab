import { draftOf, extrasOf, fitsForms } from "../../../../authoring/edit.js";
import type { CodeExercise, Exercise } from "../../../../course/model.js";
import type { Study } from "../../../../study/study.js";
import { Refusal } from "../../../framework/errors.js";
import type { Action } from "../../../framework/feature.js";
import { respond } from "../../../framework/replies.js";
import { type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { buttonId } from "../../../routes.js";
import { MAX, mainButton, notice, textFile } from "../../../ui/message.js";
import { boldTitle, paragraphs } from "../../../ui/text.js";
import { findExercise, suggestExercises } from "../../exercise/find-exercise.js";
import { repeatWith } from "../near-match.js";
import { exerciseOption } from "../post.js";
import { extrasButton } from "./add-views.js";
import { draftForm, extrasForm, LONGEST_TITLE } from "./draft-form.js";

function canUseForms(exercise: Exercise): exercise is CodeExercise {
  if (!fitsForms(exercise) || exercise.title.length > LONGEST_TITLE) return false;
  const { starter, hints } = extrasOf(exercise);
  const draft = draftOf(exercise);
  return (
    draft.checks !== "" &&
    [...Object.values(draft), starter, hints].every(({ length }) => length <= MAX.formInput)
  );
}

function ownExercise(study: Study, serverId: string, typed: string): { exercise: Exercise; text: string } {
  const exercise = findExercise(study.courseOf(serverId), typed, repeatWith("mod-edit", "Edit"));
  const file = study.content.catalogue(serverId).ownFile(exercise.id);
  if (!file)
    throw new Refusal(
      `${boldTitle(exercise)} belongs to the shared course, so it can't be edited here. You can hide it with \`/mod retire\`, or add your own version with \`/mod add\`.`,
    );
  return { exercise, text: file.text };
}

/** One of the server's own exercises that the forms can hold, with its file. */
export function editableExercise(
  study: Study,
  serverId: string,
  id: string,
): { exercise: CodeExercise; text: string } {
  const { exercise, text } = ownExercise(study, serverId, id);
  if (!canUseForms(exercise))
    throw new Refusal(`${boldTitle(exercise)} does not fit the forms. \`/mod edit\` gives you its file.`);
  return { exercise, text };
}

/** `/mod edit` opens the forms. add.ts validates and saves what they send. */
export function editSubcommand(study: Study): Subcommand {
  function offerEdits(action: Action, typed: string): Promise<void> {
    const { exercise, text } = ownExercise(study, action.guildId, typed);
    const regrade = "If you change the checks, I grade the failed answers again.";
    const view = canUseForms(exercise)
      ? notice(
          paragraphs(`What would you like to change in ${boldTitle(exercise)}?`, regrade),
          mainButton("Task, solution and checks", buttonId("edit-task", { exerciseId: exercise.id }), "✏️"),
          extrasButton(exercise.id),
        )
      : notice(
          paragraphs(
            `${boldTitle(exercise)} holds more than a form can show. Edit the attached file, and send it with \`/mod add\`.`,
            regrade,
          ),
        );
    return respond(action, { ...view, files: [textFile(`${exercise.id}.md`, text)] });
  }
  return {
    definition: subcommand("edit", "Change one of this server's own exercises").addStringOption(
      exerciseOption,
    ),
    run: (call) => offerEdits(call, call.options.getString("exercise", true)),
    autocomplete({ options, guildId }) {
      const ownIds = new Set(study.content.files(guildId).map(({ id }) => id));
      const choices = suggestExercises(study.courseOf(guildId), options.getFocused(), new Set());
      return choices.filter(({ value }) => ownIds.has(String(value)));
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
