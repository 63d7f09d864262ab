import { ButtonStyle } from "discord.js";
import type { Difficulty } from "../../../course/model.js";
import type { ExerciseName } from "../../../practice/types.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, ButtonPress, Feature } from "../../framework/feature.js";
import { defer, deferReplace, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { option, slashCommand } from "../../framework/subcommands.js";
import { buttonId, type RouteArgs } from "../../routes.js";
import { clampIndex, exerciseButton, readButton, reviewButton } from "../../ui/buttons.js";
import { button, MAX, notice, type View } from "../../ui/message.js";
import { sentence } from "../../ui/text.js";
import { pageOfButton } from "../lesson/find-page.js";
import { difficultyIn, openExercise, suggestToSolve } from "./find-exercise.js";
import { statementFor } from "./statement-for.js";
import { hintView } from "./statement-view.js";

const definition = slashCommand(
  "exercise",
  "Open your next exercise, or find one",
  option("String", "name", "An exercise, or words to search for", { autocomplete: true }),
  option("Integer", "difficulty", "Only exercises of this difficulty", {
    choices: ["★ Easy", "★★ Medium", "★★★ Hard"].map((name, index) => ({ name, value: index + 1 })),
  }),
);

/** Finding an exercise, reading its statement and taking hints. */
export function exerciseFeature(services: Services): Feature {
  const { study, practice } = services;

  function statementOrDone(action: Action, exercise: ExerciseName | undefined): View {
    if (exercise) return statementFor(services, action, exercise.id);
    if (study.courseOf(action.guildId).exercises.length === 0)
      return notice("This server has no exercises yet. Its moderators can add some.");
    return notice(
      "🎉 You have solved every exercise here. A review helps you remember, and counts for your streak.",
      reviewButton(ButtonStyle.Primary),
    );
  }

  /**
   * Where the next exercise belongs to a lesson that the member has not opened, reading comes first. Someone who
   * chose a difficulty moves between lessons on purpose, and is not sent to read.
   */
  function nextView(press: ButtonPress, afterId: string | undefined): View {
    const who = memberOf(press);
    const course = study.courseOf(who.serverId);
    const exercise = practice.next(who, afterId);
    if (exercise && study.members.chosenByDifficulty(who).includes(exercise.id))
      return statementFor(services, press, exercise.id, { difficulty: exercise.difficulty });
    const page = course.page(exercise?.lesson ?? "");
    const newLesson = afterId !== undefined && course.exercise(afterId)?.lesson !== exercise?.lesson;
    if (!exercise || !page || !newLesson || study.reading.pagesRead(who)(page.lesson).length > 0)
      return statementOrDone(press, exercise);
    return notice(
      `📖 The next exercise belongs to a lesson that you haven't opened yet: **${sentence(page.lesson.title)}**.`,
      readButton(page, "Read it first"),
      exerciseButton(exercise, "Go straight to the exercise"),
    );
  }

  function viewOfDifficulty(action: Action, difficulty: Difficulty, skippedId?: string): View {
    const exercise = practice.next(memberOf(action), skippedId, difficulty);
    if (exercise && exercise.id !== skippedId)
      return statementFor(services, action, exercise.id, { difficulty });
    throw new Refusal(
      `There is no ${exercise ? "other " : ""}${"★".repeat(difficulty)} exercise left for you to solve.`,
      button("Next exercise", buttonId("next", { afterId: skippedId }), { emoji: "➡️" }),
    );
  }

  function practiceView(press: ButtonPress, args: RouteArgs<"buttons", "practise">): View {
    const course = study.courseOf(press.guildId);
    const { lesson, id: pageId } = pageOfButton(course, args);
    const solvedIds = study.exercises.solvedIds(memberOf(press));
    const all = course.exercisesOf(lesson.id);
    const unsolved = all.filter(({ id }) => !solvedIds.has(id));
    const exercise = unsolved.find((each) => each.pageId === pageId) ?? unsolved[0];
    if (exercise) return statementFor(services, press, exercise.id);
    return notice(
      `🎉 You have solved every exercise of **${sentence(lesson.title)}**. Look at one again, or move on.`,
      ...all.slice(0, 2 * MAX.buttonsInRow).map((each) => exerciseButton(each)),
      button("Next exercise", buttonId("next", { afterId: all.at(-1)?.id }), { emoji: "➡️" }),
    );
  }

  /** A button without an index reveals one more hint, in a new message. */
  async function hint(
    press: ButtonPress,
    { exerciseId, index: wanted }: RouteArgs<"buttons", "hint">,
  ): Promise<void> {
    let { task, hints } = openExercise(services, press, exerciseId);
    if (task.hintCount === 0) throw new Refusal("This exercise has no hints.");
    const index = clampIndex(wanted ?? hints.length, task.hintCount);
    if (index >= hints.length) await (wanted === undefined ? defer : deferReplace)(press);
    for (let shown = hints.length; shown <= index; shown++) hints = practice.hint(memberOf(press), task.id);
    await (wanted === undefined ? respond : replace)(press, hintView(task, hints[index], index));
  }

  return {
    commands: [
      {
        definition,
        run(call) {
          const name = call.options.getString("name");
          const difficulty = difficultyIn(call.options);
          if (name) {
            const { id } = openExercise(services, call, name).task;
            study.members.setChosenByDifficulty(memberOf(call), difficulty ? [id] : []);
            return respond(call, statementFor(services, call, id, { difficulty }));
          }
          if (difficulty) return respond(call, viewOfDifficulty(call, difficulty));
          return respond(call, statementOrDone(call, practice.next(memberOf(call))));
        },
        autocomplete: (interaction) => suggestToSolve(study, interaction),
      },
    ],
    buttons: {
      exercise: (press, { exerciseId, part, difficulty }) =>
        (part === undefined ? respond : replace)(
          press,
          statementFor(services, press, exerciseId, { part, difficulty }),
        ),
      next: (press, { afterId }) => respond(press, nextView(press, afterId)),
      skip(press, { exerciseId, difficulty }) {
        if (difficulty) return replace(press, viewOfDifficulty(press, difficulty, exerciseId));
        if (study.progress.nextExercise(memberOf(press), exerciseId)?.id === exerciseId)
          throw new Refusal("This is the only exercise that you have left.");
        return replace(press, nextView(press, exerciseId));
      },
      practise: (press, args) => respond(press, practiceView(press, args)),
      hint,
    },
  };
}
