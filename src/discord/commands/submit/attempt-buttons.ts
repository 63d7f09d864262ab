import type { Exercise } from "../../../course/model.js";
import type { AttemptRow } from "../../../store/queries/submissions.js";
import type { Study } from "../../../study/study.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, ButtonPress, Feature } from "../../framework/feature.js";
import { respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { exerciseButton } from "../../ui/buttons.js";
import { pictureView } from "../../ui/code/picture-view.js";
import type { Share } from "../../ui/share.js";
import { boldTitle, fit, sentence } from "../../ui/text.js";
import { findExercise } from "../exercise/find-exercise.js";
import { startStepThrough } from "../run/step-through.js";

type Attempt = AttemptRow & { exercise: Exercise };

export function ownAttempt(study: Study, action: Action, id: string): Attempt {
  const attempt = study.submissions.attempt(memberOf(action), id);
  if (!attempt)
    throw new Refusal("I no longer have that attempt. Submit it again, and try from the new verdict.");
  return { ...attempt, exercise: findExercise(study.courseOf(action.guildId), attempt.exerciseId) };
}

export async function drawAttempt(
  { practice }: Services,
  press: ButtonPress,
  attempt: Attempt,
): Promise<void> {
  const { picture, check = "" } = await whileWaiting(press, (waiting) =>
    practice.programs.draw(memberOf(press), { attemptId: attempt.interactionId, owner: attempt }, waiting),
  );
  await respond(press, pictureView(picture, `In the check **${fit(check, 150, sentence)}**.`));
}

/** What can be done with a verdict. Its buttons name the attempt, so they use the code that was graded. */
export function attemptFeature(services: Services, share: Share): Feature {
  const attemptOf = (press: ButtonPress, id: string) => ownAttempt(services.study, press, id);
  return {
    buttons: {
      "draw-attempt": (press, { attemptId }) => drawAttempt(services, press, attemptOf(press, attemptId)),
      "step-attempt": (press, { attemptId }) => startStepThrough(services, press, { attemptId }),
      "share-attempt"(press, { attemptId }) {
        const { code, exercise, verdict } = attemptOf(press, attemptId);
        const title = boldTitle(exercise);
        const buttons = [exerciseButton(exercise, "Try it yourself")];
        // A pass is shared without its code or explanation, which would give the answer away.
        // Only the verdicts of version 1.0 offer Share on a failure.
        return verdict === "passed"
          ? share(press, { did: `solved ${title} ✅`, withMessage: false, buttons })
          : share(press, { did: `would like a hand with ${title}:`, code, withMessage: true, buttons });
      },
    },
  };
}
