import { taskOf } from "../../../course/kinds/index.js";
import { type Exercise, isQuestion, takesTypedCode } from "../../../course/model.js";
import { MINUTE } from "../../../time/clock.js";
import { Refusal } from "../../framework/errors.js";
import type { ButtonPress, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { checkListedMembers } from "../../jobs/check-membership.js";
import { clampIndex, exerciseButton } from "../../ui/buttons.js";
import { buttonRows, type View } from "../../ui/message.js";
import { groupAnswersEmbed } from "../daily/group-answers-view.js";
import { findExercise } from "./find-exercise.js";
import { ownSolutionView, seeMineButton, sharedSolutionView, solutionView } from "./solution-view.js";
import { confirmSolutionView } from "./statement-view.js";

/** The model solution, and those that members offer each other once they have passed. */
export function solutionFeature({ study, practice, logger }: Services): Feature {
  const find = (press: ButtonPress, id: string): Exercise => findExercise(study.courseOf(press.guildId), id);

  /** Undefined for a member who has not solved it. */
  const othersSolutions = (press: ButtonPress, exercise: Exercise) =>
    study.exercises.sharedSolutions(memberOf(press), exercise.id)?.filter(({ own }) => !own);

  function open(press: ButtonPress, exercise: Exercise, part?: number, givesUpPoints = false): View {
    const solution = practice.solution(memberOf(press), exercise.id, { givesUpPoints });
    if ("cost" in solution) return costView(press, exercise, solution.cost);
    const task = taskOf(exercise);
    const others = othersSolutions(press, exercise);
    const { sharedCode } = study.exercises.state(memberOf(press), exercise);
    const { hidden } = study.members.profile(memberOf(press));
    const view = solutionView(
      task,
      solution.passages,
      others && { mine: sharedCode !== undefined, hidden, others: others.length },
      part,
    );
    const answers = isQuestion(exercise) && study.daily.groupAnswers(press.guildId, exercise.id);
    return answers
      ? { ...view, embeds: [...(view.embeds ?? []), groupAnswersEmbed(exercise, answers)] }
      : view;
  }

  function costView(press: ButtonPress, exercise: Exercise, points: number): View {
    const { solved, sharedCode } = study.exercises.state(memberOf(press), exercise);
    const view = confirmSolutionView(taskOf(exercise), { solved, points });
    const own = buttonRows(sharedCode === undefined ? [] : [seeMineButton(taskOf(exercise))]);
    return { ...view, components: [...(view.components ?? []), ...own] };
  }

  /** It shows nothing but the member's own code, so it never costs points. */
  function ownView(press: ButtonPress, exercise: Exercise): View {
    const who = memberOf(press);
    const { sharedCode, passingCode } = study.exercises.state(who, exercise);
    return ownSolutionView(taskOf(exercise), {
      sharedCode,
      passingCode,
      hidden: study.members.profile(who).hidden,
    });
  }

  function share(press: ButtonPress, exercise: Exercise): void {
    if (!study.exercises.share(memberOf(press), exercise.id))
      throw new Refusal(
        "I have no passing code of yours for this exercise. Solve it first.",
        exerciseButton(exercise),
      );
  }

  async function showOthersSolution(press: ButtonPress, exercise: Exercise, wanted: number): Promise<void> {
    if (!othersSolutions(press, exercise))
      throw new Refusal("Others' solutions open once you have solved it yourself.", exerciseButton(exercise));
    const { bonusOnOffer } = study.exercises.state(memberOf(press), exercise);
    if (bonusOnOffer > 0) return replace(press, costView(press, exercise, bonusOnOffer));
    const shown = () => {
      const others = othersSolutions(press, exercise) ?? [];
      const index = clampIndex(wanted, others.length);
      return { solution: others[index], index, count: others.length };
    };
    // Discord does not tell the bot who leaves, so it asks about the author before naming them.
    await deferReplace(press);
    await checkListedMembers(study, press.guild, MINUTE, () => [shown().solution ?? []].flat()).catch(
      (error: unknown) =>
        logger.warn({ err: error }, "Could not check whether a solution's author is still in the server"),
    );
    const { solution, index, count } = shown();
    if (!solution || !takesTypedCode(exercise))
      throw new Refusal("Nobody else is offering a solution at the moment.");
    await replace(press, sharedSolutionView(taskOf(exercise), solution, index, count));
  }

  return {
    buttons: {
      solution: (press, { exerciseId, part }) =>
        (part === undefined ? respond : replace)(press, open(press, find(press, exerciseId), part)),
      async "solution-open"(press, { exerciseId }) {
        await deferReplace(press);
        await replace(press, open(press, find(press, exerciseId), undefined, true));
      },
      "solution-offer"(press, { exerciseId, offer }) {
        const exercise = find(press, exerciseId);
        if (offer === "no") study.exercises.unshare(memberOf(press), exercise.id);
        else share(press, exercise);
        const { solved, bonusOnOffer } = study.exercises.state(memberOf(press), exercise);
        return replace(press, solved && bonusOnOffer > 0 ? ownView(press, exercise) : open(press, exercise));
      },
      "solution-mine"(press, { exerciseId, update }) {
        const exercise = find(press, exerciseId);
        if (update) share(press, exercise);
        return replace(press, ownView(press, exercise));
      },
      solutions: (press, { exerciseId, index }) => showOthersSolution(press, find(press, exerciseId), index),
    },
  };
}
