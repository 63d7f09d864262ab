import type { MemberStudy } from "../../../practice/member-study.js";
import { VOLUNTEERS_A_QUESTION } from "../../../study/help.js";
import type { Member } from "../../../study/study.js";
import { replace, respond } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { type Subcommand, subcommand } from "../../framework/subcommands.js";
import { buttonId } from "../../routes.js";
import { button, mainButton, notice, type View } from "../../ui/message.js";
import { paragraphs } from "../../ui/text.js";

function helperView(isVolunteer: boolean, isHidden: boolean): View {
  const how = `When someone asks about an exercise that you have solved, I mention up to ${VOLUNTEERS_A_QUESTION} volunteers, in rotation. You never have to answer.`;
  const hiddenNote = isHidden && "You are hidden, so I don't mention you. `/me privacy` changes that.";
  return isVolunteer
    ? notice(
        paragraphs("🤝 You are a **volunteer**. Thank you!", how, hiddenNote),
        button("Stop volunteering", buttonId("me-helper", { state: "off" })),
      )
    : notice(
        paragraphs("🤝 Would you like to help others? Explaining is a good way to learn.", how),
        mainButton("Volunteer", buttonId("me-helper", { state: "on" })),
      );
}

export function helperSubcommand(study: MemberStudy): Subcommand {
  const view = (who: Member): View =>
    helperView(study.help.isVolunteer(who), study.members.profile(who).hidden);
  return {
    definition: subcommand("helper", "Volunteer to hear of questions on exercises that you have solved"),
    run: (call) => respond(call, view(memberOf(call))),
    buttons: {
      "me-helper"(press, { state }) {
        study.help.setVolunteer(memberOf(press), state === "on");
        return replace(press, view(memberOf(press)));
      },
    },
  };
}
