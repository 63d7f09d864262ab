import { takes } from "../../../course/task.js";
import type { Action } from "../../framework/feature.js";
import { memberOf, type Services } from "../../framework/services.js";
import type { View } from "../../ui/message.js";
import { openExercise } from "./find-exercise.js";
import { type StatementOptions, statementView } from "./statement-view.js";

/** A private statement, with the acting member's own standing and their link to the editor. */
export function statementFor(
  services: Services,
  action: Action,
  exerciseId: string,
  options?: StatementOptions,
): View {
  const { study } = services;
  const who = memberOf(action);
  const { task, state, draft, starter, earlierLines } = openExercise(services, action, exerciseId);
  const isTyped = takes(task, "code");
  const standing = {
    ...state,
    points: state.pointsOnOffer + state.bonusOnOffer,
    canStartOver: isTyped && draft.code !== starter,
    hasEarlierStages: earlierLines.length > 0,
    editorUrl: isTyped ? study.editorLinks.linkTo(who, { kind: "exercise", id: exerciseId }) : undefined,
  };
  return statementView(task, study.courseOf(who.serverId), standing, options);
}
