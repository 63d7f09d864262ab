import type { ExerciseBase } from "./model.js";

/** Markdown, or code with what stands above it. In `caption`, only `backticks` have a meaning. */
export type Passage = string | { heading?: string; caption?: string; code: string; isOutput?: boolean };

export interface CodeInput {
  type: "code";
  starter: string;
  /** False if the answer cannot run by itself, as tests without the class that they test cannot. */
  canRun: boolean;
}

export interface TextInput {
  type: "text";
  question: string;
  instruction: string;
  /** The program that the question is about. */
  program: string;
}

export interface OptionInput {
  type: "option";
  options: { letter: string; text: string }[];
}

export interface LinesBoard {
  layout: "lines";
  given: string;
  pieces: string[];
}

export interface GapsBoard {
  layout: "gaps";
  template: string;
  gaps: { text: string }[][];
}

/** A program that the member puts together by tapping. */
export type BoardInput = { type: "board" } & (LinesBoard | GapsBoard);

/** How a member answers. A front end knows these four, and no kind of exercise. */
export type Input = CodeInput | TextInput | OptionInput | BoardInput;

type PublicFields = "id" | "title" | "difficulty" | "lesson" | "pageId" | "credit" | "statement";

/** What anyone may see of an exercise. It holds no answer, no hidden check and no hint. */
export interface Task<Answered extends Input = Input> extends Pick<ExerciseBase, PublicFields> {
  /** Says in two or three words what a member does. */
  label: string;
  /** The statement, with the code and the examples that belong to it. An option input's options are not in it. */
  passages: Passage[];
  input: Answered;
  /** Whether its answer is no program. */
  isQuestion: boolean;
  hintCount: number;
  /** The share of its points that it still earns after a wrong answer. */
  shareAfterWrongAnswer: number;
}

export function takes<Type extends Input["type"]>(
  task: Task,
  type: Type,
): task is Task<Extract<Input, { type: Type }>> {
  return task.input.type === type;
}
