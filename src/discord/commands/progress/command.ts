import { Refusal } from "../../framework/errors.js";
import type { Action, Feature } from "../../framework/feature.js";
import { replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { option, slashCommand } from "../../framework/subcommands.js";
import type { Share } from "../../jobs/share.js";
import { buttonId } from "../../routes.js";
import { button, type View } from "../../ui/message.js";
import { newHereView } from "./advice-view.js";
import { dayByDayView } from "./calendar-view.js";
import { progressView } from "./progress-view.js";

const definition = slashCommand(
  "progress",
  "Your lessons, points and streak, and what to do next",
  option("User", "member", "Look at someone else's progress"),
);

export function progressFeature({ study }: Services, share: Share): Feature {
  function viewOf(action: Action, userId = action.user.id, part?: number, name?: string): View {
    const who = { serverId: action.guildId, userId };
    const own = userId === action.user.id;
    const profile = study.members.profile(who);
    if (!own && profile.hidden) throw new Refusal("That member keeps their progress private.");
    const shownName = own ? action.member.displayName : (name ?? profile.name);
    return progressView(study.progress.of(who), { userId, own, name: shownName }, part);
  }

  return {
    commands: [
      {
        definition,
        run(call) {
          const user = call.options.getUser("member");
          if (!user) return respond(call, viewOf(call));
          const member = call.options.getMember("member");
          if (user.bot || !member)
            throw new Refusal("I keep progress only for the people in this server. Pick one of them.");
          return respond(call, viewOf(call, user.id, 0, member.displayName));
        },
      },
    ],
    buttons: {
      progress: (press, { userId, part }) =>
        (part === undefined ? respond : replace)(press, viewOf(press, userId, part)),
      "new-here": (press) => respond(press, newHereView(study.progress.advice(memberOf(press)))),
      "progress-days"(press) {
        const who = memberOf(press);
        return respond(press, dayByDayView(study.streaks.calendar(who), study.streaks.of(who)));
      },
      "share-progress": (press) =>
        share(press, {
          did: "shared their progress:",
          withMessage: true,
          buttons: [button("See my own", buttonId("progress"), { emoji: "📈" })],
        }),
    },
  };
}
