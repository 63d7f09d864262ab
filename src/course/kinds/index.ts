import {
  type Check,
  type CheckSet,
  type CodeExercise,
  type Exercise,
  type ExerciseKind,
  type ExerciseOfKind,
  isQuestion,
} from "../model.js";
import { inputText, programCheckOf } from "../program-checks.js";
import type { CodeInput, Input, Passage, Task } from "../task.js";
import { parseCodeExercise } from "./code.js";
import { parseFill } from "./fill.js";
import { letteredPieces, parseOrder } from "./order.js";
import type { ExerciseParser, ExerciseSource } from "./parser.js";
import { parseChoice, parsePredict } from "./question.js";
import { parseTest } from "./test.js";

/** Empty passages are left out. */
type Passages = (Passage | undefined)[];

/** What a kind of exercise is. How it is graded and validated is in `grading/` and `authoring/`. */
type Kind<Of extends Exercise> = Pick<Task, "label" | "shareAfterWrongAnswer"> & {
  parse: ExerciseParser<Of>;
  /** What is shown below the statement. */
  details(exercise: Of): Passages;
  /** What is shown above the explanation. */
  solution(exercise: Of): Passages;
} & (
    | // A review asks only what is quick to answer, and so never asks for code.
    { isReviewed: false; input(exercise: Of): CodeInput }
    | { isReviewed: boolean; input(exercise: Of): Exclude<Input, CodeInput> }
  );

function example(check: Check): Passage[] {
  const [caption, program] = [check.name, programCheckOf(check)];
  if (!program) return [{ heading: "Example:", caption, code: check.transcript }];
  const output = { code: program.output, isOutput: true };
  if (program.input.length === 0) return [{ heading: "Example output:", caption, ...output }];
  return [
    { heading: "Example input:", caption, code: inputText(program.input), isOutput: true },
    { heading: "Its output, without the prompts", ...output },
  ];
}

const givenAndExamples = ({ givenCode, checks }: CheckSet): Passage[] => [
  ...(givenCode
    ? [{ heading: "Given:", caption: "This runs before your code, so do not copy it.", code: givenCode.code }]
    : []),
  ...checks.filter(({ hidden }) => !hidden).flatMap(example),
];

const WRITE: Kind<CodeExercise> = {
  label: "Write it",
  parse: parseCodeExercise,
  input: ({ starter }) => ({ type: "code", starter: starter.code, canRun: true }),
  shareAfterWrongAnswer: 1,
  isReviewed: false,
  details: givenAndExamples,
  solution: ({ continues, changes, solution }) => [
    continues && changes !== "all" ? "This is the code that this stage adds or changes." : undefined,
    { code: solution.code },
  ],
};

const KINDS: { [Name in ExerciseKind]: Kind<ExerciseOfKind[Name]> } = {
  write: WRITE,
  fix: {
    ...WRITE,
    label: "Fix it",
    details: (exercise) => [
      { heading: "The code to fix", code: exercise.starter.code },
      ...givenAndExamples(exercise),
    ],
  },
  predict: {
    label: "Predict the output",
    parse: parsePredict,
    input: ({ program }) => ({
      type: "text",
      question: "What does it print?",
      instruction: "One line for each line of output. Spaces and quote style don't matter.",
      program: program.code,
    }),
    shareAfterWrongAnswer: 0.5,
    isReviewed: true,
    details: ({ program }) => [{ code: program.code }],
    solution: ({ output }) => [output && { heading: "It prints", code: output, isOutput: true }],
  },
  choice: {
    label: "Choose one",
    parse: parseChoice,
    input: ({ options }) => ({
      type: "option",
      options: options.map(({ letter, text }) => ({ letter, text })),
    }),
    shareAfterWrongAnswer: 0,
    isReviewed: true,
    details: () => [],
    solution: ({ options }) =>
      options.map(
        ({ correct, letter, explanation }) => `${correct ? "✅" : "❌"} **${letter}.** ${explanation}`,
      ),
  },
  order: {
    label: "Put the lines in order",
    parse: parseOrder,
    input: ({ given, pieces }) => ({ type: "board", layout: "lines", given, pieces }),
    shareAfterWrongAnswer: 1,
    isReviewed: true,
    details: (exercise) => [
      exercise.given && { heading: "The program starts with", code: exercise.given },
      { heading: "Lines to choose from", code: letteredPieces(exercise) },
      ...givenAndExamples(exercise),
    ],
    solution: ({ solution }) => [{ code: solution.code }],
  },
  fill: {
    label: "Fill the gaps",
    parse: parseFill,
    input: ({ template, gaps }) => ({
      type: "board",
      layout: "gaps",
      template,
      gaps: gaps.map((options) => options.map(({ text }) => ({ text }))),
    }),
    shareAfterWrongAnswer: 1,
    isReviewed: true,
    details: (exercise) => [{ code: exercise.template }, ...givenAndExamples(exercise)],
    solution: ({ solution }) => [{ code: solution.code }],
  },
  test: {
    label: "Write the tests",
    parse: parseTest,
    input: ({ starter }) => ({ type: "code", starter: starter.code, canRun: false }),
    shareAfterWrongAnswer: 1,
    isReviewed: false,
    details: ({ wrongVersions: { length } }) => [
      `Write only the tests: I provide the class. They must pass on a correct class, and catch ${length} wrong version${length === 1 ? "" : "s"} of it.`,
    ],
    solution: ({ solution, wrongVersions }) => [
      { code: solution.code },
      ["**The wrong versions**", ...wrongVersions.map(({ name }) => `- ${name}`)].join("\n"),
    ],
  },
};

/** Call its methods only with the exercise that it was asked for. */
export const kindOf = (exercise: Exercise): Kind<Exercise> => KINDS[exercise.kind];

export const isReviewed = (exercise: Exercise): boolean => kindOf(exercise).isReviewed;

export function parseExercise(kind: ExerciseKind, source: ExerciseSource): Exercise | undefined {
  return KINDS[kind].parse(source);
}

const present = (passages: Passages): Passage[] => passages.flatMap((passage) => passage || []);

export function taskOf(exercise: Exercise): Task {
  const { id, title, difficulty, lesson, pageId, credit, statement, hints } = exercise;
  const { label, shareAfterWrongAnswer, details, input } = kindOf(exercise);
  return {
    ...{ id, title, difficulty, lesson, pageId, credit, statement, label, shareAfterWrongAnswer },
    passages: present([statement, ...details(exercise)]),
    input: input(exercise),
    isQuestion: isQuestion(exercise),
    hintCount: hints.length,
  };
}

export function solutionOf(exercise: Exercise): Passage[] {
  return present([...kindOf(exercise).solution(exercise), exercise.explanation]);
}
