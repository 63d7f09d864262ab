import { type AskedAbout, QUESTION_GONE, SOLVE_IT_FIRST } from "../../../../practice/asked-about.js";
import { Refusal } from "../../../framework/errors.js";
import type { ButtonPress, Feature } from "../../../framework/feature.js";
import { respond, whileWaiting } from "../../../framework/replies.js";
import { memberOf, type Services } from "../../../framework/services.js";
import { buttonId } from "../../../routes.js";
import { drawButton, exerciseButton } from "../../../ui/buttons.js";
import { buttonRows, card, codeOrFile, mainButton, notice } from "../../../ui/message.js";
import { fit, sentence } from "../../../ui/text.js";
import { isModerator } from "../../mod/command.js";
import { drawObjects } from "../../run/inspect.js";
import { feedbackView } from "../verdict-view.js";

/** The buttons under a question, for those who answer it. Nothing here counts as an attempt. */
export function answerHelpFeature(services: Services): Feature {
  const { study, practice } = services;

  function open(press: ButtonPress, requestId: string) {
    const asked: AskedAbout = { requestId, isModerator: isModerator(study, press) };
    const { task, code, canDraw } = practice.askedAbout(memberOf(press), asked);
    if (code === undefined) throw new Refusal(SOLVE_IT_FIRST, exerciseButton(task));
    return { asked, task, code, canDraw };
  }

  return {
    buttons: {
      "help-code"(press, { requestId }) {
        const { task, code, canDraw } = open(press, requestId);
        const title = `🔍 Their ${task.isQuestion ? "answer" : "code"}: ${fit(task.title, 120, sentence)}`;
        const components = buttonRows([
          mainButton("Run the checks", buttonId("help-run", { requestId }), "▶️"),
          canDraw && drawButton(buttonId("help-draw", { requestId })),
        ]);
        const shown = codeOrFile(code, "code.py", { limit: 3500, lines: 80 });
        return respond(press, card({ title, ...shown, components }));
      },
      async "help-run"(press, { requestId }) {
        const { asked, task } = open(press, requestId);
        const verdict = await whileWaiting(press, (waiting) =>
          practice.checkAskedAbout(memberOf(press), asked, waiting),
        );
        await respond(press, { ...feedbackView(task, verdict), content: "This is their verdict:" });
      },
      "help-draw": (press, { requestId }) => drawObjects(services, press, open(press, requestId).asked),
      "help-resolve"(press, { requestId }) {
        if (!isModerator(study, press)) throw new Refusal("That button is for moderators.");
        const request = study.help.request(press.guildId, requestId);
        if (!request) throw new Refusal(QUESTION_GONE);
        study.help.resolveDispute(request);
        return respond(
          press,
          notice(
            "I have marked it as checked. If the check was wrong, correct the exercise with `/mod edit`, and failed answers are graded again.",
          ),
        );
      },
    },
  };
}
