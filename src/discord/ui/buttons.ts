import { ButtonStyle, ComponentType } from "discord.js";
import type { PageInLesson } from "../../course/course.js";
import type { ExerciseName } from "../../practice/types.js";
import { buttonId } from "../routes.js";
import { type Button, button, type LinkButton, mainButton } from "./message.js";
import { cut, plain } from "./text.js";

/** How many characters of a label a phone shows. */
export const VISIBLE_LABEL = 38;

export const idsOf = ({ lesson, id }: PageInLesson) => ({ lessonId: lesson.id, pageId: id });

/** Looks a page up in a new message. The member's bookmark stays where it is. */
export function lessonButton(page: PageInLesson, label: string): Button {
  return button(cut(plain(label), VISIBLE_LABEL), buttonId("lesson", idsOf(page)), { emoji: "📖" });
}

/** Opens a page in a new message, and moves the member's bookmark there. */
export function readButton(page: PageInLesson, label: string): Button {
  return mainButton(label, buttonId("read", idsOf(page)), "📖");
}

export function lessonsButton(): Button {
  return button("Lessons", buttonId("lessons"));
}

/** Opens a statement in a new message. */
export function exerciseButton(
  exercise: ExerciseName,
  label = exercise.title,
  style?: Button["style"],
): Button {
  const id = buttonId("exercise", { exerciseId: exercise.id });
  return button(cut(plain(label), VISIBLE_LABEL), id, { emoji: "🧩", style });
}

/** Opens the web editor, if that is on. The address is the member's credential, so it belongs only in a private reply. */
export function editorButton(url: string | undefined): LinkButton | undefined {
  return url
    ? { type: ComponentType.Button, style: ButtonStyle.Link, label: "Open the web editor", url }
    : undefined;
}

export function progressButton(): Button {
  return button("Progress", buttonId("progress"));
}

export function reviewButton(style?: Button["style"]): Button {
  return button("Review", buttonId("review"), { emoji: "🔁", style });
}

export function stepThroughButton(id: string): Button {
  return button("Step through", id, { emoji: "👣" });
}

export function drawButton(id: string): Button {
  return button("Draw objects", id, { emoji: "🖼️" });
}

export function pingRoleButton(): Button {
  return button("Ping me daily", buttonId("ping-role"), { emoji: "🔔" });
}

export function shareButton(id: string): Button {
  return button("Share", id, { emoji: "📣" });
}

/** Back and forward through the parts of a long text; `idOf` gives the id that shows a part. */
export function partButtons(part: number, parts: number, idOf: (part: number) => string): Button[] {
  const readOn = `Read on (${part + 2} of ${parts})`;
  return [
    ...(part > 0 ? [button("Back", idOf(part - 1), { emoji: "◀️" })] : []),
    ...(part < parts - 1 ? [button(readOn, idOf(part + 1), { emoji: "▶️" })] : []),
  ];
}

/** Previous and Next for a list of `pages` pages, from 0. */
export function pageButtons(page: number, pages: number, idOf: (page: number) => string): Button[] {
  return [
    ...(page > 0 ? [button("Previous", idOf(page - 1), { emoji: "◀️" })] : []),
    ...(page < pages - 1 ? [button("Next", idOf(page + 1), { emoji: "▶️" })] : []),
  ];
}

/** A position taken from a custom id, brought into range: the text may have changed since. */
export function clampIndex(index: number | undefined, count: number): number {
  return Math.max(0, Math.min(index ?? 0, count - 1));
}
