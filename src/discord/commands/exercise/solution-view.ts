import { type Exercise, takesTypedCode } from "../../../course/model.js";
import { buttonId } from "../../routes.js";
import { clampIndex, pageButtons, partButtons } from "../../ui/buttons.js";
import { type Button, button, buttonRows, COLOUR, MAX, textFile, type View } from "../../ui/message.js";
import { cut, escapeText, excerpt, plain, sentence, splitMarkdown } from "../../ui/text.js";
import { nextButton } from "../submit/verdict-view.js";
import { kindView } from "./kinds/index.js";
import { answerButtons, PART_LENGTH } from "./statement-view.js";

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

const offerButton = ({ id }: Exercise, isOffered: boolean): Button =>
  button(
    isOffered ? "Withdraw mine" : "Offer mine to others",
    buttonId("solution-offer", { exerciseId: id, offer: isOffered ? "no" : "yes" }),
  );

export const seeMineButton = ({ id }: Exercise): Button =>
  button("See what I offer", buttonId("solution-mine", { exerciseId: id }));

const modelButton = ({ id }: Exercise): Button =>
  button("Model solution", buttonId("solution", { exerciseId: id, part: 0 }), { emoji: "🔑" });

export function solutionParts(exercise: Exercise): string[] {
  return splitMarkdown(kindView(exercise).solution(exercise), PART_LENGTH);
}

/** Without `sharing`, the member has not solved the exercise. */
export function solutionView(exercise: Exercise, sharing: Sharing | undefined, wantedPart?: number): View {
  const parts = solutionParts(exercise);
  const part = clampIndex(wantedPart, parts.length);
  const group = takesTypedCode(exercise) ? sharing : undefined;
  return {
    embeds: [
      {
        color: COLOUR.info,
        title: `🔑 ${sentence(exercise.title)}: solution`,
        description: parts[part] || "Submit your prediction, and I'll run the program to compare.",
        footer: group && { text: sharingNote(group.mine, group.hidden) },
      },
    ],
    components: buttonRows(
      partButtons(part, parts.length, (to) => buttonId("solution", { exerciseId: exercise.id, part: to })),
      group
        ? [
            group.others > 0 &&
              button(
                `Others' solutions (${group.others})`,
                buttonId("solutions", { exerciseId: exercise.id, index: 0 }),
                {
                  emoji: "👥",
                },
              ),
            group.mine && seeMineButton(exercise),
            offerButton(exercise, group.mine),
          ]
        : [],
      sharing ? [nextButton(exercise)] : answerButtons(exercise),
    ),
  };
}

export function sharedSolutionView(
  exercise: Exercise,
  solution: { name: string; code: string },
  index: number,
  count: number,
): View {
  const { markdown, whole } = excerpt(solution.code, { limit: PART_LENGTH, language: "python" });
  const turn = (to: number): string => buttonId("solutions", { exerciseId: exercise.id, index: to });
  return {
    embeds: [
      {
        color: COLOUR.info,
        author: { name: cut(plain(exercise.title), MAX.title) },
        title: `👥 How ${escapeText(solution.name)} solved it`,
        description: markdown,
        footer: { text: `${index + 1} of ${count}${whole ? "" : " · The whole program is attached."}` },
      },
    ],
    files: whole ? [] : [textFile("solution.py", solution.code)],
    components: buttonRows([...pageButtons(index, count, turn), modelButton(exercise)]),
  };
}

export function ownSolutionView(
  exercise: Exercise,
  { sharedCode, passingCode, hidden }: { sharedCode?: string; passingCode?: string; hidden: boolean },
): View {
  const isOffered = sharedCode !== undefined;
  const { markdown, whole } = excerpt(sharedCode ?? "", { limit: PART_LENGTH, language: "python" });
  return {
    embeds: [
      {
        color: COLOUR.info,
        title: `👥 ${sentence(exercise.title)}: your solution`,
        description: isOffered ? markdown : "You offer no solution to this exercise.",
        footer: { text: sharingNote(isOffered, hidden) },
      },
    ],
    files: whole ? [] : [textFile("solution.py", sharedCode ?? "")],
    components: buttonRows([
      isOffered &&
        passingCode !== sharedCode &&
        button(
          "Offer my latest instead",
          buttonId("solution-mine", { exerciseId: exercise.id, update: "update" }),
        ),
      offerButton(exercise, isOffered),
      modelButton(exercise),
    ]),
  };
}
