import type { MemberStudy } from "../../practice/member-study.js";
import { selfServiceRoleOf } from "../../study/settings.js";
import type { MessageKind } from "../outbox/message-kind.js";
import { pingRoleButton } from "../ui/buttons.js";
import { buttonRows } from "../ui/message.js";

/** It is deleted when moderators turn the button off. */
export const pingButtonKind = (study: MemberStudy): MessageKind => ({
  isPostedByPress: true,
  render({ guild }) {
    if (!selfServiceRoleOf(study.servers.settings(guild.id))) return undefined;
    const content = "Would you like a ping with each daily exercise? This button turns it on and off.";
    return { content, components: buttonRows([pingRoleButton()]) };
  },
});
