import { ButtonStyle } from "discord.js";
import type { Difficulty } from "../../../course/model.js";
import type { Passage, Task } from "../../../course/task.js";
import type { Outline } from "../../../practice/member-study.js";
import { buttonId } from "../../routes.js";
import { clampIndex, editorButton, exerciseButton, lessonButton, partButtons } from "../../ui/buttons.js";
import { type Button, button, buttonRows, COLOUR, card, mainButton, type View } from "../../ui/message.js";
import {
  codeBlock,
  dotted,
  lines,
  paragraphs,
  plain,
  plural,
  sentence,
  splitMarkdown,
} from "../../ui/text.js";
import { lessonName } from "../lesson/page-view.js";
import { optionsText, optionsVersion } from "./inputs/options.js";

/** With the title, author and footer, a part stays within the total that Discord allows a message. */
export const PART_LENGTH = 3800;

export interface Standing {
  solved: boolean;
  /** What a pass would earn now. */
  points: number;
  attempts?: number;
  canStartOver?: boolean;
  hasEarlierStages?: boolean;
  editorUrl?: string;
}

export interface StatementOptions {
  part?: number;
  /** The difficulty that the member asked for, which Skip keeps to. */
  difficulty?: Difficulty;
}

/** What a wrong answer costs, for a footer. Undefined if it costs nothing. */
export function wrongAnswerNote({ shareAfterWrongAnswer: share }: Task): string | undefined {
  if (share === 1) return undefined;
  return share === 0
    ? "first try only"
    : `${share === 0.5 ? "half" : `${share * 100}%`} after a wrong answer`;
}

export function stars({ difficulty }: Pick<Task, "difficulty">): string {
  return "★".repeat(difficulty).padEnd(3, "☆");
}

export function passagesText(passages: Passage[]): string {
  const textOf = (passage: Passage): string => {
    if (typeof passage === "string") return passage;
    const { heading, caption, code, isOutput } = passage;
    const above = [heading && `**${heading}**`, caption && sentence(caption)].filter(Boolean).join(" ");
    return lines(above, codeBlock(code, isOutput ? "" : "python"));
  };
  return paragraphs(...passages.map(textOf));
}

export function taskText({ passages, input }: Task): string {
  return paragraphs(passagesText(passages), input.type === "option" && optionsText(input.options));
}

export function statementParts(task: Task): string[] {
  return splitMarkdown(taskText(task), PART_LENGTH);
}

/** The buttons with which an exercise is answered. */
export function answerButtons({ id: exerciseId, input }: Task): Button[] {
  const opener = (label: string, emoji: string) => [
    mainButton(label, buttonId("submit", { exerciseId }), emoji),
  ];
  switch (input.type) {
    case "code":
      return opener("Open the form", "✏️");
    case "text":
      return opener("Type your answer", "✏️");
    case "board":
      return opener(input.layout === "lines" ? "Put in order" : "Fill the gaps", "👆");
    case "option":
      return input.options.map(({ letter }) =>
        mainButton(letter, buttonId("choice", { exerciseId, letter, version: optionsVersion(input) })),
      );
  }
}

export function hintButton(task: Task): Button | undefined {
  return task.hintCount > 0
    ? button("Hint", buttonId("hint", { exerciseId: task.id }), { emoji: "💡" })
    : undefined;
}

export function solutionButton(task: Task): Button {
  return button("Solution", buttonId("solution", { exerciseId: task.id }), { emoji: "🔑" });
}

export function statementView(
  task: Task,
  course: Outline,
  standing: Standing,
  { part: wantedPart, difficulty }: StatementOptions = {},
): View {
  const parts = statementParts(task);
  const part = clampIndex(wantedPart, parts.length);
  const page = course.pageOrFirst(task.lesson, task.pageId);
  const worth = standing.points > 0 ? plural(standing.points, "point") : "no points left to earn";
  const facts = dotted(
    task.label,
    stars(task),
    standing.solved ? `Solved ✓${standing.points > 0 ? ` · ${worth} more today` : ""}` : worth,
    !standing.solved && !standing.attempts && standing.points > 0 && wrongAnswerNote(task),
    !standing.solved && standing.attempts ? `${plural(standing.attempts, "attempt")} so far` : undefined,
    parts.length > 1 && `Part ${part + 1} of ${parts.length}`,
  );
  return card({
    author: page && lessonName(page.lesson),
    title: `🧩 ${sentence(task.title)}`,
    description: parts[part],
    footer: lines(facts, plain(task.credit ?? "")).trim(),
    components: buttonRows(
      partButtons(part, parts.length, (to) =>
        buttonId("exercise", { exerciseId: task.id, part: to, difficulty }),
      ),
      task.input.type === "option" ? answerButtons(task) : [],
      [editorButton(standing.editorUrl), ...answerButtons(task), hintButton(task), solutionButton(task)],
      [
        page && lessonButton(page, "Read the lesson"),
        standing.canStartOver &&
          button("Start over", buttonId("submit", { exerciseId: task.id, from: "starter" })),
        standing.hasEarlierStages &&
          button("Edit earlier stages too", buttonId("submit", { exerciseId: task.id, from: "whole" })),
        button("Skip", buttonId("skip", { exerciseId: task.id, difficulty }), { emoji: "⏭️" }),
      ],
    ),
  });
}

export function hintView(task: Task, hint: string | undefined, index: number): View {
  const idOf = (to: number): string => buttonId("hint", { exerciseId: task.id, index: to });
  return card({
    color: COLOUR.notice,
    author: plain(task.title),
    title: `💡 Hint ${index + 1} of ${task.hintCount}`,
    description: hint,
    footer: "Hints are free.",
    components: buttonRows([
      // A hint does not show the options, and those in the message above it may be outdated.
      ...(task.input.type === "option" ? [exerciseButton(task, "Show the options")] : answerButtons(task)),
      index > 0 && button("Previous hint", idOf(index - 1)),
      index < task.hintCount - 1
        ? button("Next hint", idOf(index + 1), { emoji: "💡" })
        : solutionButton(task),
    ]),
  });
}

export function confirmSolutionView(task: Task, { solved, points }: Standing): View {
  const title = `**${sentence(task.title)}**`;
  const cost = `**${plural(points, "point")}**`;
  const warning = solved
    ? `${title} is today's exercise, and a new answer earns ${cost}. If you open the solution today, you give them up.`
    : `You haven't solved ${title} yet. If you open the solution, you give up its ${cost}. You can still solve it afterwards.`;
  return card({
    color: COLOUR.notice,
    title: "🔑 Open the solution?",
    description: `${warning}${task.hintCount > 0 ? " Hints are free." : ""}`,
    components: buttonRows([
      mainButton("Keep trying", buttonId("exercise", { exerciseId: task.id, part: 0 })),
      hintButton(task),
      button("Open it", buttonId("solution-open", { exerciseId: task.id }), { style: ButtonStyle.Danger }),
    ]),
  });
}
