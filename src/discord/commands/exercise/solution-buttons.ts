import { type Task, takes } from "../../../course/task.js";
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
  const find = (press: ButtonPress, id: string): Task => openExercise(services, press, id).task;
  const stateOf = (press: ButtonPress, { id }: Task) => practice.open(memberOf(press), id).state;

  function open(press: ButtonPress, task: Task, part?: number, givesUpPoints = false): View {
    const solution = practice.solution(memberOf(press), task.id, { givesUpPoints });
    if ("cost" in solution) return costView(press, task, solution.cost);
    const others = practice.othersSolutions(memberOf(press), task.id);
    const { sharedCode } = stateOf(press, task);
    const { hidden } = study.members.profile(memberOf(press));
    const view = solutionView(
      task,
      solution.passages,
      others && { mine: sharedCode !== undefined, hidden, others: others.count },
      part,
    );
    const answers = solution.groupAnswers;
    return answers ? { ...view, embeds: [...(view.embeds ?? []), groupAnswersEmbed(answers)] } : view;
  }

  function costView(press: ButtonPress, task: Task, points: number): View {
    const { solved, sharedCode } = stateOf(press, task);
    const view = confirmSolutionView(task, { solved, points });
    const own = buttonRows(sharedCode === undefined ? [] : [seeMineButton(task)]);
    return { ...view, components: [...(view.components ?? []), ...own] };
  }

  /** It shows nothing but the member's own code, so it never costs points. */
  function ownView(press: ButtonPress, task: Task): View {
    const who = memberOf(press);
    const { sharedCode, passingCode } = stateOf(press, task);
    return ownSolutionView(task, {
      sharedCode,
      passingCode,
      hidden: study.members.profile(who).hidden,
    });
  }

  function share(press: ButtonPress, task: Task): void {
    if (!study.exercises.share(memberOf(press), task.id))
      throw new Refusal(
        "I have no passing code of yours for this exercise. Solve it first.",
        exerciseButton(task),
      );
  }

  async function showOthersSolution(press: ButtonPress, task: Task, wanted: number): Promise<void> {
    const othersNow = () => practice.othersSolutions(memberOf(press), task.id);
    const cost = othersNow()?.cost;
    if (cost === undefined)
      throw new Refusal("Others' solutions open once you have solved it yourself.", exerciseButton(task));
    if (cost > 0) return replace(press, costView(press, task, cost));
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
        (part === undefined ? respond : replace)(press, open(press, find(press, exerciseId), part)),
      async "solution-open"(press, { exerciseId }) {
        await deferReplace(press);
        await replace(press, open(press, find(press, exerciseId), undefined, true));
      },
      "solution-offer"(press, { exerciseId, offer }) {
        const task = find(press, exerciseId);
        if (offer === "no") study.exercises.unshare(memberOf(press), task.id);
        else share(press, task);
        const { solved, bonusOnOffer } = stateOf(press, task);
        return replace(press, solved && bonusOnOffer > 0 ? ownView(press, task) : open(press, task));
      },
      "solution-mine"(press, { exerciseId, update }) {
        const task = find(press, exerciseId);
        if (update) share(press, task);
        return replace(press, ownView(press, task));
      },
      solutions: (press, { exerciseId, index }) => showOthersSolution(press, find(press, exerciseId), index),
    },
  };
}
