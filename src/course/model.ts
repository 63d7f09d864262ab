/** Where something stands in a content file, so that every problem can name its line. */
export interface SourceLocation {
  file: string;
  line: number;
}

export interface Problem extends SourceLocation {
  message: string;
}

/** One page of a lesson. Prose is Discord-flavoured Markdown, with paragraphs unwrapped. */
export interface Page extends SourceLocation {
  /** Unique in its lesson. It is made from the heading, unless the page states it. */
  id: string;
  title: string;
  before: string;
  /** Absent on a page of prose alone, such as the takeaways. */
  code?: string;
  /** What the code prints; ends with the exception's last line when it raises. */
  output?: string;
  /** Whether `output` may differ from a real run where Python's wording depends on its version. */
  looseOutput: boolean;
  after: string;
  /** Whether the page shows the picture of its objects without being asked. */
  draw: boolean;
  /** Ids of the mistakes and design notes for which this is the page to revisit. */
  teaches: string[];
  /** A page on Python's internals, which a reader may skip. */
  deepDive: boolean;
  /** The id of the review question that is asked after this page. */
  questionId?: string;
  /** The id of another lesson that this page has a button for. */
  offeredLessonId?: string;
}

export interface Lesson extends SourceLocation {
  kind: "lesson";
  id: string;
  title: string;
  /** The lesson's place in the course. Week 0 makes it optional. */
  week?: number;
  /** How many calendar weeks a group spends on it. */
  weeks: number;
  /** The ids of the lessons that it builds on. */
  needs: string[];
  summary: string;
  /** What a member will be able to do after the lesson. May be empty. */
  goals: string[];
  pages: Page[];
}

export type Expectation =
  /** The step only has to run without raising. */
  | { kind: "nothing" }
  | { kind: "shows"; text: string }
  /** The step runs the member's whole program, which must print this. Its `source` is the input. */
  | { kind: "output"; text: string }
  /** `message` is set only when the statement gives the wording. */
  | { kind: "raises"; type: string; message?: string };

export interface Step {
  source: string;
  expected: Expectation;
  line: number;
}

export interface Check {
  name: string;
  hidden: boolean;
  /** The `>>>` transcript as its author wrote it. Empty if the check runs the whole program. */
  transcript: string;
  steps: Step[];
  line: number;
}

export interface Program {
  code: string;
  line: number;
}

export interface WrongVersion extends Program {
  name: string;
  /** The id of the diagnosis that this version should get, if there is one for its mistake. */
  mistake?: string;
}

/** Files for pytest or `unittest`, which import the member's code as `module`. */
export interface TestSuite {
  module: string;
  files: (Program & { name: string })[];
}

export type Difficulty = 1 | 2 | 3;

export interface ExerciseBase extends SourceLocation {
  id: string;
  title: string;
  lesson?: string;
  /** The id of the page of `lesson` that teaches it. */
  pageId?: string;
  difficulty: Difficulty;
  order?: number;
  statement: string;
  hints: string[];
  /** Why the model solution is written so, or why the answer is what it is. May be empty. */
  explanation: string;
  /** Author and licence of an imported exercise, to be shown with it. */
  credit?: string;
}

/** What it takes to run checks on a program. */
export interface CheckSet {
  /** Runs before the member's code, which may use its names. */
  givenCode?: Program;
  /** Helpers for the checks, run after the member's definitions. */
  setup: string;
  /** Whether `time.sleep` and the clocks are simulated during the checks. */
  fakeTime: boolean;
  checks: Check[];
  /** Whether the answer is a set of tests, which the checks try on faulty code. */
  judgesAsserts: boolean;
}

export interface CodeExercise extends ExerciseBase, CheckSet {
  kind: "write" | "fix";
  /** In a project: the stage before. This stage's programs then hold only what it adds or changes. */
  continues?: string;
  /** The top-level classes and functions of the earlier stages that this stage's form opens with. */
  changes: string[] | "all";
  starter: Program;
  solution: Program;
  secondSolution?: Program;
  wrongVersions: WrongVersion[];
  /** When this is set, `checks` is empty. */
  tests?: TestSuite;
}

export interface OrderExercise extends ExerciseBase, CheckSet {
  kind: "order";
  /** The first lines of the program, which are already in place. May be empty. */
  given: string;
  /** The lines that the member chooses from, wrong ones included, in the order in which they are shown. */
  pieces: string[];
  solution: Program;
  wrongVersions: WrongVersion[];
}

export interface GapOption {
  text: string;
  correct: boolean;
  line: number;
}

export interface FillExercise extends ExerciseBase, CheckSet {
  kind: "fill";
  /** The program with `___1___`, `___2___` and so on in place of its gaps. */
  template: string;
  /** The options of each gap, in the order in which they are shown. */
  gaps: GapOption[][];
  solution: Program;
}

/** The member writes the tests, so `starter` and the solutions are tests, and the versions are what they test. */
export interface TestExercise extends ExerciseBase {
  kind: "test";
  starter: Program;
  solution: Program;
  secondSolution?: Program;
  rightVersions: [Program, ...Program[]];
  /** A member whose tests miss one of these is shown its name. */
  wrongVersions: WrongVersion[];
  /** The name under which the tests may import the version. They can also use it without an import. */
  module?: string;
  fakeTime: boolean;
}

interface QuestionBase extends ExerciseBase {
  /** A question for `/review`: never listed, posted or scored as an exercise. */
  review: boolean;
  /** Ids of the mistakes that it gives practice on. */
  mistakes: string[];
}

export interface PredictExercise extends QuestionBase {
  kind: "predict";
  program: Program;
  /** The author's record of the output. `dunder check` compares it; grading runs the program. */
  output?: string;
}

export interface ChoiceOption {
  /** A, B, C... in the order of the file. */
  letter: string;
  text: string;
  correct: boolean;
  explanation: string;
}

export interface ChoiceExercise extends QuestionBase {
  kind: "choice";
  options: ChoiceOption[];
}

/**
 * Every kind of exercise. `kinds/index.ts`, the grader and the validator each have a table with a row for each
 * kind, so after a kind is added here, the compiler names every table that lacks it.
 */
export interface ExerciseOfKind {
  write: CodeExercise;
  fix: CodeExercise;
  predict: PredictExercise;
  choice: ChoiceExercise;
  order: OrderExercise;
  fill: FillExercise;
  test: TestExercise;
}

export type ExerciseKind = keyof ExerciseOfKind;
export type Exercise = ExerciseOfKind[ExerciseKind];
export type ContentItem = Lesson | Exercise;

/** A question has one right answer, and only a first try earns its full points. */
export type Question = Extract<Exercise, QuestionBase>;
/** A puzzle is a program that the member puts together by tapping. */
export type Puzzle = OrderExercise | FillExercise;
/** An exercise whose answer is a program that its checks are run on. */
export type CheckedExercise = Extract<Exercise, CheckSet>;
/** An exercise whose answer is typed into the code form. */
export type TypedCodeExercise = Extract<Exercise, { starter: Program }>;

const KIND_NAMES: Record<ExerciseKind, true> = {
  write: true,
  fix: true,
  predict: true,
  choice: true,
  order: true,
  fill: true,
  test: true,
};

export const EXERCISE_KINDS = Object.keys(KIND_NAMES) as ExerciseKind[];

/** An optional lesson is posted only when a term starts with it. */
export function isOptional(lesson: Lesson): boolean {
  return lesson.week === 0;
}

export function isCodeExercise(item: ContentItem): item is CodeExercise {
  return "changes" in item;
}

export function isQuestion(item: ContentItem): item is Question {
  return "review" in item;
}

export const hasOptions = (item?: ContentItem): item is ChoiceExercise =>
  item !== undefined && "options" in item;

/** Empty unless the item is answered by choosing an option. */
export const optionsOf = (item?: ContentItem): ChoiceOption[] => (hasOptions(item) ? item.options : []);

/** Undefined unless the item is a project's stage that continues another. */
export const previousStageId = (item: ContentItem): string | undefined =>
  isCodeExercise(item) ? item.continues : undefined;

/** Undefined unless the item is graded by test files. */
export const testsOf = (item: ContentItem): TestSuite | undefined =>
  isCodeExercise(item) ? item.tests : undefined;

export function hasChecks(item: ContentItem): item is CheckedExercise {
  return "checks" in item;
}

export function takesTypedCode(item: ContentItem): item is TypedCodeExercise {
  return "starter" in item;
}

export function isReviewQuestion(item: ContentItem): item is Question & { review: true } {
  return isQuestion(item) && item.review;
}
