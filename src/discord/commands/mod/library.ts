// How moderators name an exercise. They choose from the whole library, and not only from the term's course.
import type { ApplicationCommandOptionChoiceData } from "discord.js";
import type { Exercise } from "../../../course/model.js";
import type { Study } from "../../../study/study.js";
import type { Autocomplete } from "../../framework/feature.js";
import { option } from "../../framework/subcommands.js";
import { buttonId } from "../../routes.js";
import { button } from "../../ui/message.js";
import { cut, fit, plain, sentence } from "../../ui/text.js";
import { findExercise, suggestExercises } from "../exercise/find-exercise.js";

const ROUTES = { Queue: "mod-queue", Post: "mod-post", Edit: "mod-edit", Regrade: "mod-regrade" } as const;

export const EXERCISE_OPTION = option("String", "exercise", "Type to search", {
  autocomplete: true,
  required: true,
});

/** A refusal has buttons that repeat the command with each near match. */
export const findInLibrary = (
  study: Study,
  serverId: string,
  typed: string | undefined,
  verb: keyof typeof ROUTES,
  day?: number,
): Exercise =>
  findExercise(study.content.libraryOf(serverId), typed, ({ id, title }) =>
    button(cut(`${verb} ${plain(title)}`, 60), buttonId(ROUTES[verb], { exerciseId: id, day })),
  );

export const suggestFromLibrary = (
  study: Study,
  { guildId, options }: Autocomplete,
  doneIds = new Set<string>(),
): ApplicationCommandOptionChoiceData[] =>
  suggestExercises(study.content.libraryOf(guildId), options.getFocused(), doneIds);

export const shortTitle = (study: Study, serverId: string, id: string): string =>
  fit(study.content.libraryOf(serverId).exercise(id)?.title ?? id, 40, sentence);
