import type { Feature } from "../../framework/feature.js";
import { memberOf, type Services } from "../../framework/services.js";
import type { Share } from "../../jobs/share.js";
import { exerciseButton } from "../../ui/buttons.js";
import { boldTitle } from "../../ui/text.js";
import { openExercise } from "../exercise/find-exercise.js";

export function shareAttemptFeature(services: Services, share: Share): Feature {
  return {
    buttons: {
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
