import { takes } from "../../../course/task.js";
import { MINUTE } from "../../../time/clock.js";
import { Refusal } from "../../framework/errors.js";
import type { ButtonPress, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { checkListedMembers } from "../../jobs/check-membership.js";
import { clampIndex, exerciseButton } from "../../ui/buttons.js";
import { buttonRows, type View } from "../../ui/message.js";
import { groupAnswersEmbed } from "../daily/group-answers-view.js";
import { openExercise } from "./find-exercise.js";
import { ownSolutionView, seeMineButton, sharedSolutionView, solutionView } from "./solution-view.js";
import { confirmSolutionView } from "./statement-view.js";

/** The model solution, and those that members offer each other once they have passed. */
export function solutionFeature(services: Services): Feature {
  const { study, practice, logger } = services;

  function open(press: ButtonPress, exerciseId: string, part?: number, givesUpPoints = false): View {
    const who = memberOf(press);
    const { task, state } = openExercise(services, press, exerciseId);
    const solution = practice.solution(who, task.id, { givesUpPoints });
    if ("cost" in solution) return costView(press, task.id, solution.cost);
    const others = practice.othersSolutions(who, task.id);
    const { hidden } = study.members.profile(who);
    const sharing = others && { mine: state.sharedCode !== undefined, hidden, others: others.count };
    const view = solutionView(task, solution.passages, sharing, part);
    if (solution.groupAnswers) view.embeds?.push(groupAnswersEmbed(solution.groupAnswers));
    return view;
  }

  function costView(press: ButtonPress, exerciseId: string, points: number): View {
    const { task, state } = openExercise(services, press, exerciseId);
    const view = confirmSolutionView(task, { solved: state.solved, points });
    if (state.sharedCode !== undefined) view.components?.push(...buttonRows([seeMineButton(task)]));
    return view;
  }

  /** It shows nothing but the member's own code, so it never costs points. */
  function ownView(press: ButtonPress, exerciseId: string): View {
    const { task, state } = openExercise(services, press, exerciseId);
    return ownSolutionView(task, { ...state, hidden: study.members.profile(memberOf(press)).hidden });
  }

  function share(press: ButtonPress, exerciseId: string): void {
    const { task } = openExercise(services, press, exerciseId);
    if (!study.exercises.share(memberOf(press), task.id))
      throw new Refusal(
        "I have no passing code of yours for this exercise. Solve it first.",
        exerciseButton(task),
      );
  }

  async function showOthersSolution(press: ButtonPress, exerciseId: string, wanted: number): Promise<void> {
    const { task } = openExercise(services, press, exerciseId);
    const othersNow = () => practice.othersSolutions(memberOf(press), task.id);
    const cost = othersNow()?.cost;
    if (cost === undefined)
      throw new Refusal("Others' solutions open once you have solved it yourself.", exerciseButton(task));
    if (cost > 0) return replace(press, costView(press, task.id, cost));
    const shown = () => {
      const others = othersNow()?.solutions ?? [];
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
    if (!solution || !takes(task, "code"))
      throw new Refusal("Nobody else is offering a solution at the moment.");
    await replace(press, sharedSolutionView(task, solution, index, count));
  }

  return {
    buttons: {
      solution: (press, { exerciseId, part }) =>
        (part === undefined ? respond : replace)(press, open(press, exerciseId, part)),
      async "solution-open"(press, { exerciseId }) {
        await deferReplace(press);
        await replace(press, open(press, exerciseId, undefined, true));
      },
      "solution-offer"(press, { exerciseId, offer }) {
        const { solved, bonusOnOffer } = openExercise(services, press, exerciseId).state;
        if (offer === "no") study.exercises.unshare(memberOf(press), exerciseId);
        else share(press, exerciseId);
        return replace(press, (solved && bonusOnOffer > 0 ? ownView : open)(press, exerciseId));
      },
      "solution-mine"(press, { exerciseId, update }) {
        if (update) share(press, exerciseId);
        return replace(press, ownView(press, exerciseId));
      },
      solutions: (press, { exerciseId, index }) => showOthersSolution(press, exerciseId, index),
    },
  };
}
