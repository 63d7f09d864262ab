import { taskOf } from "../../../../course/kinds/index.js";
import { hasChecks, isQuestion } from "../../../../course/model.js";
import { feedbackOn } from "../../../../practice/feedback.js";
import { Refusal } from "../../../framework/errors.js";
import type { ButtonPress, Feature } from "../../../framework/feature.js";
import { respond, whileWaiting } from "../../../framework/replies.js";
import { memberOf, type Services } from "../../../framework/services.js";
import { buttonId } from "../../../routes.js";
import { drawButton, exerciseButton } from "../../../ui/buttons.js";
import { buttonRows, COLOUR, mainButton, notice, textFile } from "../../../ui/message.js";
import { excerpt, fit, sentence } from "../../../ui/text.js";
import { findExercise } from "../../exercise/find-exercise.js";
import { isModerator } from "../../mod/command.js";
import { drawAttempt } from "../attempt-buttons.js";
import { feedbackView } from "../verdict-view.js";

const SHOWN_CODE = { limit: 3500, lines: 80, language: "python" };
const GONE = "I no longer have that question. The member may have erased their data.";

/** The buttons under a question, for those who answer it. Nothing here counts as an attempt. */
export function answerHelpFeature(services: Services): Feature {
  const { study, grader, jobs } = services;

  /** The code is nearly right, so only the asker, moderators and those who have solved the exercise see it. */
  function attemptAskedAbout(press: ButtonPress, requestId: string) {
    const request = study.help.request(press.guildId, requestId);
    const attempt = request && study.submissions.attempt(request, request.attemptId);
    if (!attempt) throw new Refusal(GONE);
    const exercise = findExercise(study.courseOf(press.guildId), attempt.exerciseId);
    const hasSolved = study.exercises.state(memberOf(press), exercise).solved;
    if (!hasSolved && attempt.userId !== press.user.id && !isModerator(study, press))
      throw new Refusal(
        "That could give the answer away. Solve the exercise first, and then you can see it and help.",
        exerciseButton(exercise),
      );
    return { ...attempt, exercise };
  }

  return {
    buttons: {
      "help-code"(press, { requestId }) {
        const { code, exercise, failedCheck } = attemptAskedAbout(press, requestId);
        const { markdown, whole } = excerpt(code, SHOWN_CODE);
        const title = `🔍 Their ${isQuestion(exercise) ? "answer" : "code"}: ${fit(exercise.title, 120, sentence)}`;
        return respond(press, {
          embeds: [{ color: COLOUR.info, title, description: markdown }],
          files: whole ? [] : [textFile("code.py", code)],
          components: buttonRows([
            mainButton("Run the checks", buttonId("help-run", { requestId }), "▶️"),
            hasChecks(exercise) && failedCheck !== null && drawButton(buttonId("help-draw", { requestId })),
          ]),
        });
      },
      async "help-run"(press, { requestId }) {
        const { code, exercise } = attemptAskedAbout(press, requestId);
        const verdict = await whileWaiting(press, (options) =>
          jobs.run(press.user.id, () => grader.grade(exercise, code, options)),
        );
        await respond(press, {
          ...feedbackView(taskOf(exercise), feedbackOn(exercise, verdict)),
          content: "This is their verdict:",
        });
      },
      "help-draw": (press, { requestId }) =>
        drawAttempt(services, press, attemptAskedAbout(press, requestId)),
      "help-resolve"(press, { requestId }) {
        if (!isModerator(study, press)) throw new Refusal("That button is for moderators.");
        const request = study.help.request(press.guildId, requestId);
        if (!request) throw new Refusal(GONE);
        study.help.resolveDispute(request);
        return respond(
          press,
          notice(
            "I have marked it as checked. If the check was wrong, correct your own exercise with `/mod edit`, and failed answers are graded again. `/mod retire` hides an exercise of the course.",
          ),
        );
      },
    },
  };
}
