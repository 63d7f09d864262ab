import type { Feature } from "../../framework/feature.js";
import { addNote } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { isAboutErasing } from "../me/privacy.js";

/** Discord hides every embed from a member who has turned link previews off, so this must go in plain text. */
export const LINK_PREVIEWS_NOTE =
  "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.";

/** Records who uses the bot, and adds the note on link previews to a new member's first reply. */
export function firstReplyFeature({ study }: Services): Feature {
  // A first action may open a form, which cannot carry the note.
  const awaitingNote = new Set<string>();
  return {
    beforeAction(action) {
      if (isAboutErasing(action)) return;
      const key = `${action.guildId}/${action.user.id}`;
      const { isNew } = study.members.seen(memberOf(action), action.member.displayName);
      if (isNew) awaitingNote.add(key);
      if (awaitingNote.has(key)) addNote(action, LINK_PREVIEWS_NOTE, () => awaitingNote.delete(key));
    },
  };
}
