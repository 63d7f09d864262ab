import type { Course } from "../../../../course/course.js";
import { solutionOf, taskOf } from "../../../../course/kinds/index.js";
import {
  type CodeExercise,
  type ContentItem,
  type Exercise,
  isCodeExercise,
  type Lesson,
  type Problem,
  type SourceLocation,
  takesTypedCode,
} from "../../../../course/model.js";
import { earlierModelCode, stageStarter } from "../../../../course/stages.js";
import { takes } from "../../../../course/task.js";
import { codeForm } from "../../../ui/code/code-form.js";
import { brokenLimits } from "../../../ui/limits.js";
import { MAX, type View } from "../../../ui/message.js";
import { boardView } from "../../exercise/inputs/board.js";
import { solutionParts, solutionView } from "../../exercise/solution-view.js";
import { hintView, statementParts, statementView } from "../../exercise/statement-view.js";
import { pageView } from "../../lesson/page-view.js";

function problemsOf({ file, line }: SourceLocation, name: string, views: View[]): Problem[] {
  const [broken] = views.flatMap(brokenLimits);
  return broken ? [{ file, line, message: `${name} has ${broken}. Shorten or split it.` }] : [];
}

function formProblems(
  { file, line }: SourceLocation,
  name: string,
  code?: string,
  input?: string[],
): Problem[] {
  if (code === undefined || codeForm("", "", { code, input })) return [];
  return [{ file, line, message: `${name} is too long for a Discord form. Shorten it.` }];
}

/** A stage without `changes` may be longer than one box, because version 1.0 accepted such files. */
function stageProblems(stage: CodeExercise, course: Course): Problem[] {
  if (stage.changes.length === 0) return [];
  const forms = {
    "The form of this stage": stageStarter(stage, earlierModelCode(course, stage)),
    "The solution": stage.solution.code,
  };
  return Object.entries(forms)
    .filter(([, code]) => code.length > MAX.formInput)
    .map(([name, { length }]) => ({
      file: stage.file,
      line: stage.solution.line,
      message: `${name} has ${length} characters, and one box holds ${MAX.formInput}. Name less in \`changes\`, or split the stage.`,
    }));
}

function lessonProblems(lesson: Lesson, course: Course): Problem[] {
  return lesson.pages.flatMap((page, index) => [
    ...problemsOf(page, `The page "${page.title}"`, [pageView({ ...page, lesson, index }, course)]),
    ...formProblems(page, `The code of "${page.title}"`, page.code, []),
  ]);
}

function exerciseProblems(exercise: Exercise, course: Course): Problem[] {
  const [task, passages] = [taskOf(exercise), solutionOf(exercise)];
  const statement = statementParts(task).map((_, part) =>
    statementView(task, course, { solved: false, points: 50 }, { part }),
  );
  const solution = solutionParts(passages).map((_, part) =>
    solutionView(task, passages, { mine: false, hidden: false, others: 1 }, part),
  );
  const starter = takesTypedCode(exercise) ? exercise.starter : undefined;
  return [
    ...problemsOf(exercise, "The statement", statement),
    ...exercise.hints.flatMap((hint, index) =>
      problemsOf(exercise, `Hint ${index + 1}`, [hintView(task, hint, index)]),
    ),
    ...problemsOf(exercise, "The solution", solution),
    ...problemsOf(exercise, "The puzzle", takes(task, "board") ? [boardView(task)] : []),
    ...(isCodeExercise(exercise) ? stageProblems(exercise, course) : []),
    ...formProblems({ ...exercise, ...starter }, "The starter", starter?.code),
  ];
}

/** Renders every message of an item as members would get it, and reports what Discord would refuse. */
export function limitProblems(item: ContentItem, course: Course): Problem[] {
  return item.kind === "lesson" ? lessonProblems(item, course) : exerciseProblems(item, course);
}
