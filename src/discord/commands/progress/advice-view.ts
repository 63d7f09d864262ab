import { ButtonStyle } from "discord.js";
import type { Lesson } from "../../../course/model.js";
import type { Listed } from "../../../practice/member-study.js";
import type { NextStep, Step } from "../../../study/next-step.js";
import type { Advice } from "../../../study/progress.js";
import type { GroupPosition } from "../../../study/term/term.js";
import { buttonId } from "../../routes.js";
import { exerciseButton, readButton, reviewButton } from "../../ui/buttons.js";
import { type Button, button, buttonRows, card, type View } from "../../ui/message.js";
import { boldTitle, escapeText, fit, lines, paragraphs, plural } from "../../ui/text.js";
import { lessonName } from "../lesson/page-view.js";

const boldName = (lesson: Lesson): string => `**${fit(lessonName(lesson), 150, escapeText)}**`;
function groupLine({ status, lesson }: GroupPosition): string | undefined {
  if (status === "finished") return "👥 The group has finished its term. You can go on at your own pace.";
  if (!lesson) return undefined;
  if (status === "not-started") return `👥 The group will start with ${boldName(lesson)}.`;
  return `👥 The group is on ${boldName(lesson)}${status === "break" ? ", and is taking a break" : ""}.`;
}

function catchUpLine(path: Listed<Step>[]): string {
  const pages = path.filter(({ kind }) => kind === "read").length;
  const counts = [
    pages > 0 && plural(pages, "page"),
    path.length > pages && plural(path.length - pages, "exercise"),
  ];
  return `The shortest way to catch up is ${counts.filter(Boolean).join(" and ")}.`;
}

function stepLine(next: Listed<NextStep>): string {
  if (next.kind === "review") return "You have nothing left to solve. A review helps you remember.";
  if (next.kind !== "read")
    return `Solve ${next.kind === "daily" ? "the day's exercise, " : ""}${boldTitle(next.exercise)}.`;
  const { page } = next;
  return page.index === 0 ? `Start ${boldName(page.lesson)}.` : `Read on in ${boldName(page.lesson)}.`;
}

export function adviceText({ group, catchUp, next }: Listed<Advice>): string {
  return lines(group && groupLine(group), catchUp.length > 0 && catchUpLine(catchUp), `👉 ${stepLine(next)}`);
}

export function nextStepButton(next: Listed<NextStep>): Button {
  if (next.kind === "review") return reviewButton(ButtonStyle.Primary);
  if (next.kind === "read") return readButton(next.page, next.page.index === 0 ? "Start reading" : "Read on");
  return exerciseButton(next.exercise, "Open the exercise", ButtonStyle.Primary);
}

/** The answer to the "New here?" button of a post. */
export function newHereView(advice: Listed<Advice>): View {
  const isBehind = advice.catchUp.length > 0;
  return card({
    title: "👋 Welcome!",
    description: paragraphs(
      "We learn object-oriented Python together, with short lessons and an exercise on each posting day. Only you see your answers, and hints are free.",
      adviceText(advice),
      isBehind &&
        "Go at your own pace: `/progress` always shows your next step. You can try the day's exercise at any time.",
    ),
    components: buttonRows([nextStepButton(advice.next), button("Help", buttonId("help"))]),
  });
}
