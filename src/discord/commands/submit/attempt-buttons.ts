import type { Runnable } from "../../../practice/programs.js";
import type { ButtonPress, Feature } from "../../framework/feature.js";
import { respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import type { Share } from "../../jobs/share.js";
import { exerciseButton } from "../../ui/buttons.js";
import { pictureView } from "../../ui/code/picture-view.js";
import { boldTitle, fit, sentence } from "../../ui/text.js";
import { openExercise } from "../exercise/find-exercise.js";
import { startStepThrough } from "../run/step-through.js";

export async function drawAttempt(
  { practice }: Services,
  press: ButtonPress,
  attempt: Runnable,
): Promise<void> {
  const { picture, check = "" } = await whileWaiting(press, (waiting) =>
    practice.programs.draw(memberOf(press), attempt, waiting),
  );
  await respond(press, pictureView(picture, `In the check **${fit(check, 150, sentence)}**.`));
}

/** What can be done with a verdict. Its buttons name the attempt, so they use the code that was graded. */
export function attemptFeature(services: Services, share: Share): Feature {
  return {
    buttons: {
      "draw-attempt": (press, { attemptId }) => drawAttempt(services, press, { attemptId }),
      "step-attempt": (press, { attemptId }) => startStepThrough(services, press, { attemptId }),
      "share-attempt"(press, { attemptId }) {
        const { code, exerciseId, verdict } = services.practice.attempt(memberOf(press), attemptId);
        const { task } = openExercise(services, press, exerciseId);
        const title = boldTitle(task);
        const buttons = [exerciseButton(task, "Try it yourself")];
        // A pass is shared without its code or explanation, which would give the answer away.
        // Only the verdicts of version 1.0 offer Share on a failure.
        return verdict === "passed"
          ? share(press, { did: `solved ${title} ✅`, withMessage: false, buttons })
          : share(press, { did: `would like a hand with ${title}:`, code, withMessage: true, buttons });
      },
    },
  };
}
