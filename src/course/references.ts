import type { Course } from "./course.js";
import {
  type CodeExercise,
  type ContentItem,
  type Exercise,
  hasOptions,
  isCodeExercise,
  type Page,
  type Problem,
} from "./model.js";
import { nameAdvice } from "./name-advice.js";
import { definedNames } from "./python-text.js";
import { earlierModelCode } from "./stages.js";

/** Reports each lesson, page, question or stage that `item` names and `course` lacks. */
export function referenceProblems(item: ContentItem, course: Course): Problem[] {
  const { file } = item;
  if (item.kind !== "lesson")
    return exerciseReferences(item, course).map((message) => ({ file, line: item.line, message }));
  const unknownNeeds = item.needs.filter((id) => !course.lesson(id));
  return [
    ...unknownNeeds.map((id) => ({ file, line: item.line, message: missing("lesson", id, course.lessons) })),
    ...item.pages.flatMap((page) =>
      pageReferences(page, course).map((message) => ({ file, line: page.line, message })),
    ),
  ];
}

function missing(what: string, id: string, known: readonly { id: string }[]): string {
  const ids = known.map((each) => each.id);
  return `There is no ${what} \`${id}\`. ${nameAdvice(id, ids)}`;
}

function pageReferences(page: Page, course: Course): string[] {
  const messages: string[] = [];
  if (page.questionId && !course.questionAfter(page)) {
    const choices = course.reviewQuestions.filter(hasOptions);
    messages.push(missing("review question of the kind `choice` with the id", page.questionId, choices));
  }
  if (page.offeredLessonId && !course.lessonOfferedBy(page))
    messages.push(missing("lesson", page.offeredLessonId, course.lessons));
  return messages;
}

function exerciseReferences(exercise: Exercise, course: Course): string[] {
  const messages: string[] = [];
  const lesson = course.lesson(exercise.lesson);
  if (exercise.lesson && !lesson) messages.push(missing("lesson", exercise.lesson, course.lessons));
  if (exercise.pageId && !exercise.lesson) messages.push("`snippet` needs `lesson` as well. Add it.");
  if (exercise.pageId && lesson && !course.page(lesson.id, exercise.pageId))
    messages.push(missing("page", exercise.pageId, lesson.pages));
  if (isCodeExercise(exercise) && exercise.continues) {
    const [firstStage] = course.earlierStages(exercise);
    const others = course.exercises.filter((each) => isCodeExercise(each) && each.id !== exercise.id);
    if (!firstStage) messages.push(missing("earlier stage", exercise.continues, others));
    else if (firstStage.continues)
      messages.push("The stages before this one have no beginning. Check each `continues`.");
    else messages.push(...changedNameReferences(exercise, course));
  }
  return messages;
}

function changedNameReferences(stage: CodeExercise, course: Course): string[] {
  if (stage.changes === "all" || stage.changes.length === 0) return [];
  const names = definedNames(earlierModelCode(course, stage));
  const known = names.map((id) => ({ id }));
  return stage.changes
    .filter((name) => !names.includes(name))
    .map((name) => missing("earlier class or function", name, known));
}
