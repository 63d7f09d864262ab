// Changes parts of an exercise's file, and leaves every other part as its author wrote it.
import { fromMarkdown } from "mdast-util-from-markdown";
import { parseDocument } from "yaml";
import { sectionKey } from "../course/exercise-sections.js";
import { splitFrontMatter } from "../course/front-matter.js";
import { type CodeExercise, type Difficulty, type Exercise, isCodeExercise } from "../course/model.js";
import { withPlainSpaces } from "../course/parse.js";
import { inputText, programCheckOf } from "../course/program-checks.js";
import { fenced } from "../course/write.js";
import type { Draft } from "./draft.js";

/** What the second form of an exercise holds. */
export interface Extras {
  starter: string;
  /** A blank line separates two hints. */
  hints: string;
  difficulty: Difficulty;
}

/** An exercise's file as its front matter, its statement and the text of each `##` section. */
class ExerciseFile {
  statement: string;
  readonly fields;
  readonly #sections = new Map<string, string>();

  constructor(text: string, { id, title }: Exercise) {
    const { yaml, body } = splitFrontMatter(withPlainSpaces(text.replace(/\r\n?/g, "\n")));
    this.fields = parseDocument(yaml.replace(/^\s*\n/, ""));
    const starts = fromMarkdown(body).children.flatMap((node) =>
      node.type === "heading" && node.depth === 2 ? (node.position?.start.offset ?? []) : [],
    );
    this.statement = body.slice(0, starts[0]).trim();
    // Without these fields, the id would follow a new title, and the title the file's new name.
    this.fields.set("id", id);
    if (!this.statement.startsWith("# ")) this.fields.set("title", title);
    for (const [index, start] of starts.entries()) {
      const section = body.slice(start, starts[index + 1]).trim();
      const [heading = ""] = section.split("\n", 1);
      this.#sections.set(sectionKey(heading.replace(/^#+|#+\s*$/g, "").trim()), section);
    }
  }

  copySection(name: string, from: ExerciseFile, textAfter = ""): void {
    const copied = from.#sections.get(sectionKey(name)) ?? "";
    this.#sections.set(sectionKey(name), `${copied}\n\n${textAfter}`.trim());
  }

  /** Empty content removes the section. */
  setSection(name: string, content: string): void {
    this.#sections.set(sectionKey(name), content && `## ${name}\n\n${content}`);
  }

  toString(): string {
    const blocks = [this.statement, ...this.#sections.values()].filter(Boolean);
    return `---\n${this.fields.toString({ lineWidth: 0 })}---\n\n${blocks.join("\n\n")}\n`;
  }
}

/** The forms work out a check's results from the solution alone, so they cannot hold an exercise that needs more. */
export function fitsForms(exercise: Exercise): exercise is CodeExercise {
  return (
    isCodeExercise(exercise) &&
    !exercise.tests &&
    !exercise.givenCode &&
    !exercise.setup &&
    !exercise.fakeTime &&
    !exercise.continues
  );
}

export function draftOf({ title, statement, solution, checks }: CodeExercise): Draft {
  const hiddenChecks = checks.filter(({ hidden }) => hidden);
  const transcripts = hiddenChecks.flatMap(({ name, transcript }) =>
    transcript ? `# ${name}\n${transcript}` : [],
  );
  const runs = hiddenChecks.flatMap((check) => {
    const program = programCheckOf(check);
    return program ? `# ${check.name}\n${inputText(program.input)}`.trimEnd() : [];
  });
  return {
    title,
    statement,
    solution: solution.code,
    checks: transcripts.join("\n\n"),
    input: runs.join("\n\n"),
  };
}

export function extrasOf({ starter, hints, difficulty }: CodeExercise): Extras {
  return { starter: starter.code, hints: hints.join("\n\n"), difficulty };
}

/** `completed` is the file that was written for `draft`. Only the parts that the draft changes are taken from it. */
export function withDraft(text: string, exercise: CodeExercise, draft: Draft, completed: string): string {
  const [file, source] = [new ExerciseFile(text, exercise), new ExerciseFile(completed, exercise)];
  const before = draftOf(exercise);
  const isChanged = (part: keyof Draft): boolean =>
    (draft[part] ?? "").trim() !== (before[part] ?? "").trim();
  if (isChanged("title") || isChanged("statement")) {
    file.fields.set("title", draft.title);
    file.statement = source.statement;
    file.setSection("Statement", "");
  }
  // The form does not show a run's output, so that follows the solution.
  if (isChanged("checks") || isChanged("input") || (draft.input && isChanged("solution")))
    file.copySection("Checks", source);
  if (isChanged("solution")) file.copySection("Solution", source, exercise.explanation);
  return file.toString();
}

export function withExtras(text: string, exercise: CodeExercise, extras: Extras): string {
  const file = new ExerciseFile(text, exercise);
  const before = extrasOf(exercise);
  file.fields.set("difficulty", extras.difficulty);
  if (extras.starter.trim() !== before.starter.trim())
    file.setSection("Starter", extras.starter.trim() && fenced(extras.starter, "python"));
  if (extras.hints.trim() !== before.hints.trim()) {
    // A blank line inside a code block does not start a new hint.
    const hints = extras.hints.trim().match(/(?:```.*?```|(?!\n[ \t]*\n).)+/gs) ?? [];
    const items = hints.flatMap((hint) => (hint.trim() ? `- ${hint.trim().replaceAll("\n", "\n  ")}` : []));
    file.setSection("Hints", items.join("\n"));
  }
  return file.toString();
}

/** The parts of an exercise that cannot change whether an answer passes. */
const NOT_GRADED = new Set(
  "file line title statement hints explanation credit difficulty order lesson pageId starter solution secondSolution name hidden transcript".split(
    " ",
  ),
);

/** Whether an answer that failed `before` might pass `after`. */
export function gradesDifferently(before: Exercise, after: Exercise): boolean {
  const graded = (exercise: Exercise): string =>
    JSON.stringify(exercise, (key, value: unknown) => (NOT_GRADED.has(key) ? undefined : value));
  return graded(before) !== graded(after);
}
