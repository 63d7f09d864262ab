import type { Study } from "../../../../study/study.js";
import { buttonId } from "../../../routes.js";
import { button, buttonRows, card, type View } from "../../../ui/message.js";
import { lines, paragraphs, plural } from "../../../ui/text.js";

/** What the server teaches from, and the commands that change it. */
export function contentView(study: Study, serverId: string): View {
  const isOff = study.servers.settings(serverId).bundledCourseOff;
  const { lessons, exercises } = study.content.libraryOf(serverId);
  return card({
    title: "📚 Content",
    description: paragraphs(
      lines(
        `This server has ${plural(lessons.length, "lesson")} and ${plural(exercises.length, "exercise")}.`,
        `Files of your own: ${study.content.files(serverId).length}. Retired: ${study.content.retired(serverId).length}.`,
      ),
      lines(
        "`/mod add` adds an exercise or a lesson.",
        "`/mod edit` changes an exercise, yours or the course's.",
        "`/mod retire` hides one, or brings it back.",
      ),
      isOff
        ? "Dunder's course is **off**, so members see only your own content. To start your lesson 1 without waiting for next week, give `/mod term` a `start`."
        : "Dunder's course is **on**. If you switch it off, members see only your own content, and its older posts are marked as withdrawn. Switching it on again brings everything back.",
    ),
    components: buttonRows([
      button("Settings", buttonId("mod-setup"), { emoji: "◀️" }),
      button(
        `Switch the course ${isOff ? "on" : "off"}`,
        buttonId("mod-course", { state: isOff ? "on" : "off" }),
      ),
    ]),
  });
}
