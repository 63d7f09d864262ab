import type { Runnable } from "../../../practice/programs.js";
import type { Action, ButtonPress, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { clampIndex } from "../../ui/buttons.js";
import { pictureView } from "../../ui/code/picture-view.js";
import { type StepPosition, stepView } from "../../ui/code/step-view.js";
import { fit, sentence } from "../../ui/text.js";

/** A program is drawn as it was when it stopped, and an answer as it was in one of its checks. */
export async function drawObjects(
  { practice }: Services,
  press: ButtonPress,
  runnable: Runnable,
): Promise<void> {
  const { picture, check = "" } = await whileWaiting(press, (waiting) =>
    practice.programs.draw(memberOf(press), runnable, waiting),
  );
  const moment =
    "programId" in runnable
      ? "As they were when your program stopped."
      : `In the check **${fit(check, 150, sentence)}**.`;
  await respond(press, pictureView(picture, moment));
}

/** **Draw objects** and **Step through**. A verdict's buttons name the attempt, so they use the code that was graded. */
export function inspectFeature(services: Services): Feature {
  const { programs } = services.practice;
  const draw = (press: ButtonPress, runnable: Runnable) => drawObjects(services, press, runnable);

  /** Records the run in one job, and answers with the step that a wrong value came from, or the first. */
  async function record(press: ButtonPress, runnable: Runnable): Promise<void> {
    const { trace, traceId } = await whileWaiting(press, (waiting) =>
      programs.trace(memberOf(press), runnable, waiting),
    );
    await respond(press, stepView(trace, { traceId, index: trace.firstStep ?? 0 }));
  }

  /** It reads the stored recording, and runs no code. */
  async function show(action: Action, wanted: StepPosition): Promise<void> {
    const trace = programs.recording(memberOf(action), wanted.traceId);
    const position = { ...wanted, index: clampIndex(wanted.index, trace.steps.length) };
    if (position.objects) await deferReplace(action);
    const picture =
      position.objects && (await programs.stepPicture(memberOf(action), wanted.traceId, position.index));
    await replace(action, stepView(trace, position, picture));
  }

  return {
    buttons: {
      "draw-run": draw,
      "draw-attempt": draw,
      "step-run": record,
      "step-attempt": record,
      step: show,
    },
    selects: { step: (selection, args) => show(selection, { ...args, index: Number(selection.values[0]) }) },
  };
}
