// The kinds `predict` and `choice`.
import type { ListItem } from "mdast";
import { ExerciseSections } from "../exercise-sections.js";
import { lineOf } from "../markdown.js";
import type { ChoiceExercise, ChoiceOption, PredictExercise } from "../model.js";
import type { ExerciseSource } from "./parser.js";

const LETTERS = "ABCDE";

function questionHead({ head, fields, file }: ExerciseSource) {
  return { ...head, review: fields.review ?? false, mistakes: file.mistakeIds(1, fields.mistakes ?? []) };
}

export function parsePredict(source: ExerciseSource): PredictExercise | undefined {
  const { nodes, file } = source;
  const head = questionHead(source);
  const sections = new ExerciseSections(nodes, ["Code", "Output", "Explanation"], file);
  const program = sections.program(sections.require("Code"));
  const explanation = file.prose(sections.require("Explanation")?.nodes ?? []);
  const output = sections.program(sections.get("Output"))?.code;
  return (
    program && {
      ...head,
      kind: "predict",
      ...sections.texts(),
      explanation,
      program,
      output,
    }
  );
}

export function parseChoice(source: ExerciseSource): ChoiceExercise | undefined {
  const { nodes, file } = source;
  const head = questionHead(source);
  const sections = new ExerciseSections(nodes, ["Options", "Explanation"], file);
  const section = sections.require("Options");
  if (!section) return undefined;

  const parseOption = (item: ListItem, index: number): ChoiceOption => {
    const reasons = item.children.filter((node) => node.type === "list");
    const label = sections.blocksAsProse(item.children.filter((node) => node.type !== "list"));
    const [, mark, text = ""] = /^\[([ xX]?)\]\s+(.+)$/s.exec(label) ?? [];
    const explanation = sections.blocksAsProse(
      reasons.flatMap((list) => list.children.flatMap((each) => each.children)),
    );
    if (mark === undefined)
      file.problem(lineOf(item), "Start an option with `- [ ]`, or `- [x]` for the right one.");
    if (explanation === "")
      file.problem(lineOf(item), "Explain this option in an indented `-` line under it.");
    return { letter: LETTERS.charAt(index), text, correct: mark?.toLowerCase() === "x", explanation };
  };

  const options = section.nodes
    .flatMap((node) => (node.type === "list" ? node.children : []))
    .map(parseOption);
  if (options.length < 2 || options.length > LETTERS.length) {
    file.problem(section.line, `Give 2 to ${LETTERS.length} options; there are ${options.length}.`);
  } else if (options.filter((option) => option.correct).length !== 1) {
    file.problem(section.line, "Mark exactly one option as right, with `- [x]`.");
  }
  const explanation = file.prose(sections.get("Explanation")?.nodes ?? []);
  return {
    ...head,
    kind: "choice",
    ...sections.texts(),
    explanation,
    options,
  };
}
