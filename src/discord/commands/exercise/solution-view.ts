import type { Passage, Task } from "../../../course/task.js";
import { buttonId } from "../../routes.js";
import { clampIndex, pageButtons, partButtons } from "../../ui/buttons.js";
import { type Button, button, buttonRows, card, codeOrFile, type View } from "../../ui/message.js";
import { escapeText, plain, splitMarkdown, titleWith } from "../../ui/text.js";
import { nextButton } from "../submit/verdict-view.js";
import { answerButtons, PART_LENGTH, passagesText } from "./statement-view.js";

/** What a member who has solved an exercise sees of the group's solutions. */
interface Sharing {
  mine: boolean;
  hidden: boolean;
  others: number;
}

function sharingNote(isOffered: boolean, hidden: boolean): string {
  if (!isOffered)
    return "Your own solution stays private unless you offer it. Only members who solved this could read it.";
  return `Members who solve this can read your solution, ${hidden ? "without your name, because you are hidden" : "with your name"}.`;
}

const offerButton = ({ id }: Task, isOffered: boolean): Button =>
  button(
    isOffered ? "Withdraw mine" : "Offer mine to others",
    buttonId("solution-offer", { exerciseId: id, offer: isOffered ? "no" : "yes" }),
  );

export const seeMineButton = ({ id }: Task): Button =>
  button("See what I offer", buttonId("solution-mine", { exerciseId: id }));

const othersButton = ({ id }: Task, count: number): Button =>
  button(`Others' solutions (${count})`, buttonId("solutions", { exerciseId: id, index: 0 }), {
    emoji: "👥",
  });

const modelButton = ({ id }: Task): Button =>
  button("Model solution", buttonId("solution", { exerciseId: id, part: 0 }), { emoji: "🔑" });

export function solutionParts(solution: Passage[]): string[] {
  return splitMarkdown(passagesText(solution), PART_LENGTH);
}

/** Without `sharing`, the member has not solved the exercise. */
export function solutionView(
  task: Task,
  solution: Passage[],
  sharing: Sharing | undefined,
  wantedPart?: number,
): View {
  const parts = solutionParts(solution);
  const part = clampIndex(wantedPart, parts.length);
  const group = task.input.type === "code" ? sharing : undefined;
  return card({
    title: `🔑 ${titleWith(task, "solution")}`,
    description: parts[part] || "Submit your prediction, and I'll run the program to compare.",
    footer: group && sharingNote(group.mine, group.hidden),
    components: buttonRows(
      partButtons(part, parts.length, (to) => buttonId("solution", { exerciseId: task.id, part: to })),
      group
        ? [
            group.others > 0 && othersButton(task, group.others),
            group.mine && seeMineButton(task),
            offerButton(task, group.mine),
          ]
        : [],
      sharing ? [nextButton(task)] : answerButtons(task),
    ),
  });
}

export function sharedSolutionView(
  task: Task,
  solution: { name: string; code: string },
  index: number,
  count: number,
): View {
  const shown = codeOrFile(solution.code, "solution.py", { limit: PART_LENGTH });
  const turn = (to: number): string => buttonId("solutions", { exerciseId: task.id, index: to });
  return card({
    author: plain(task.title),
    title: `👥 How ${escapeText(solution.name)} solved it`,
    ...shown,
    footer: `${index + 1} of ${count}${shown.files.length === 0 ? "" : " · The whole program is attached."}`,
    components: buttonRows([...pageButtons(index, count, turn), modelButton(task)]),
  });
}

export function ownSolutionView(
  task: Task,
  { sharedCode, passingCode, hidden }: { sharedCode?: string; passingCode?: string; hidden: boolean },
): View {
  const isOffered = sharedCode !== undefined;
  const updateId = buttonId("solution-mine", { exerciseId: task.id, update: "update" });
  const shown = isOffered
    ? codeOrFile(sharedCode, "solution.py", { limit: PART_LENGTH })
    : { description: "You offer no solution to this exercise." };
  return card({
    title: `👥 ${titleWith(task, "your solution")}`,
    ...shown,
    footer: sharingNote(isOffered, hidden),
    components: buttonRows([
      isOffered && passingCode !== sharedCode && button("Offer my latest instead", updateId),
      offerButton(task, isOffered),
      modelButton(task),
    ]),
  });
}
