import { ButtonStyle } from "discord.js";
import type { MemberStudy } from "../../../practice/member-study.js";
import type { Action } from "../../framework/feature.js";
import { deferReplace, replace, respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import { buttonId, routeOf } from "../../routes.js";
import { button, notice, type View } from "../../ui/message.js";
import { lines, paragraphs, plural } from "../../ui/text.js";

/** The bot did not write these messages, or cannot find them, so it cannot change them. */
const STAYS_PUBLIC = [
  "- What you or others wrote in channels and threads",
  "- A thanks from before Dunder 1.2, if I can no longer find it",
];

function privacyView(hidden: boolean): View {
  return notice(
    paragraphs(
      hidden
        ? `🙈 You are **hidden**: your name is on no board and in none of my posts, and others can't open your \`/progress\`. Moderators see you only as a count. You still earn points and keep your streak.\n\n${lines("These stay as they are:", "- What you post with **Share**, which shows your name", ...STAYS_PUBLIC)}`
        : "👀 You are **visible**: your name, points and streak appear on the boards, and others can open your `/progress`. Moderators see which exercises you tried and solved, when, in how many attempts, and whether you opened the solution. They do not see your code unless you ask for help or share it.",
      "For this server I keep your id, name and settings, what you read, the code you send, what you share, and your results. `/me export` gives you all of it, and `/me delete` erases it.",
    ),
    button(hidden ? "Show me" : "Hide me", buttonId("me-privacy", { wish: hidden ? "show" : "hide" })),
  );
}

export function privacySubcommand(study: MemberStudy): Subcommand {
  function set(action: Action, hidden: boolean | null): Promise<void> {
    if (hidden !== null) study.members.setHidden(memberOf(action), hidden);
    return replace(action, privacyView(study.members.profile(memberOf(action)).hidden));
  }
  return {
    definition: subcommand(
      "privacy",
      "Hide from the boards, and see what is kept about you",
      option("Boolean", "hidden", "Hide me from boards and from others' /progress"),
    ),
    run: (call) => set(call, call.options.getBoolean("hidden")),
    buttons: { "me-privacy": (press, { wish }) => set(press, wish === "hide") },
  };
}

/** Someone who only exports or erases their data must not get a new row for asking. */
export function isAboutErasing(action: Action): boolean {
  if (action.isButton()) return ["me-keep", "me-export", "me-delete"].includes(routeOf(action.customId));
  if (!action.isChatInputCommand() || action.commandName !== "me") return false;
  return ["export", "delete"].includes(action.options.getSubcommand());
}

function eraseQuestion(points: number): View {
  return notice(
    paragraphs(
      lines(
        "🗑️ **Erase all your data in this server?**",
        `Your ${plural(points, "point")}, streak, code, progress and settings will be gone. I will also take your name out of my posts, and delete your questions and what you shared. Nobody can undo it.`,
      ),
      lines(
        "These stay:",
        "- What you posted with **Share** before Dunder 1.2, or in a channel that I can't see",
        ...STAYS_PUBLIC,
        "- DMs that I sent you, and roles that you earned",
        "- Your data in the operator's backups, until they are replaced, usually after 7 days",
      ),
    ),
    button("Keep it", buttonId("me-keep")),
    button("Export first", buttonId("me-export"), { emoji: "📦" }),
    button("Erase everything", buttonId("me-delete"), { style: ButtonStyle.Danger }),
  );
}

export function deleteSubcommand({ study, practice }: Services): Subcommand {
  return {
    definition: subcommand("delete", "Erase everything that is kept about you here"),
    run(call) {
      const who = memberOf(call);
      if (!study.members.isKnown(who))
        return respond(
          call,
          notice("I keep nothing about you in this server, so there is nothing to erase."),
        );
      return respond(call, eraseQuestion(study.leaderboard.points(who, "all")));
    },
    buttons: {
      "me-keep"(press) {
        const text = study.members.isKnown(memberOf(press))
          ? "Nothing was erased."
          : "Your data in this server is already erased, and I can't bring it back.";
        return replace(press, notice(text));
      },
      async "me-delete"(press) {
        // Overwriting a lot of code can take longer than Discord waits for an answer.
        await deferReplace(press);
        await practice.erase(memberOf(press));
        await replace(
          press,
          notice("🗑️ Your data in this server is erased. If you use me again, you start from the beginning."),
        );
      },
    },
  };
}
