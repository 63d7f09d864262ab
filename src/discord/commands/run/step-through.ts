import type { Runnable } from "../../../practice/programs.js";
import type { Action, ButtonPress, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { clampIndex } from "../../ui/buttons.js";
import { type StepPosition, stepView } from "../../ui/code/step-view.js";

/** Records the run in one job, and answers with the step that a wrong value came from, or the first. */
export async function startStepThrough(
  { practice }: Services,
  press: ButtonPress,
  runnable: Runnable,
): Promise<void> {
  const { trace, traceId } = await whileWaiting(press, (waiting) =>
    practice.programs.trace(memberOf(press), runnable, waiting),
  );
  await respond(press, stepView(trace, { traceId, index: trace.firstStep ?? 0 }));
}

/** Paging through a recorded run. It reads the stored recording, and runs no code. */
export function stepThroughFeature({ practice: { programs } }: Services): Feature {
  async function show(action: Action, wanted: StepPosition): Promise<void> {
    const trace = programs.recording(memberOf(action), wanted.traceId);
    const position = { ...wanted, index: clampIndex(wanted.index, trace.steps.length) };
    if (position.objects) await deferReplace(action);
    const picture =
      position.objects && (await programs.stepPicture(memberOf(action), wanted.traceId, position.index));
    await replace(action, stepView(trace, position, picture));
  }

  return {
    buttons: { step: show },
    selects: { step: (selection, args) => show(selection, { ...args, index: Number(selection.values[0]) }) },
  };
}
