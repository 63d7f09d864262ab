import { existsSync } from "node:fs";
import PQueue from "p-queue";
import { formatProblem, loadContent } from "../../app/content.js";
import { SetupError } from "../../app/exit.js";
import { readSettings, type Settings } from "../../app/settings.js";
import { unstatedNameWarnings } from "../../authoring/unstated-names.js";
import type { Course } from "../../course/course.js";
import { type LoadedContent, loadFolders } from "../../course/load.js";
import type { Problem } from "../../course/model.js";
import type { ParsedContent } from "../../course/parse.js";
import { checkItem } from "../../discord/commands/mod/content/check-item.js";
import type { Grader } from "../../grading/grader.js";
import { withGrader } from "../with-grader.js";

const ITEMS_AT_ONCE = 4;

export async function run(path: string | undefined, { json }: { json?: true }): Promise<boolean> {
  const settings = readSettings();
  const content = load(settings, path);
  const files = await withGrader(settings, (grader) => checkAll(content, grader), {
    findsMistakes: false,
  });
  const result = {
    lessons: listed(files, "lesson"),
    exercises: listed(files, "exercise"),
    reviewQuestions: listed(files, "review"),
    problems: files.flatMap((file) => file.problems),
    warnings: files.flatMap((file) => warningsOf(file, content.course)),
  };
  const counts = [
    counted(result.lessons, "lesson"),
    counted(result.exercises, "exercise"),
    counted(result.reviewQuestions, "review question"),
  ];
  const summary = `Checked ${counts.join(", ")}: ${counted(result.problems, "problem")}.`;
  const warnings = result.warnings.map((each) => ({ ...each, message: `warning: ${each.message}` }));
  const lines = [...warnings, ...result.problems].map(formatProblem);
  console.log(json ? JSON.stringify(result, null, 2) : [...lines, summary].join("\n"));
  return result.problems.length === 0;
}

function load(settings: Settings, path: string | undefined): LoadedContent {
  const installed = loadContent(settings);
  if (path === undefined) return installed;
  if (!existsSync(path))
    throw new SetupError(`${path} does not exist. Name a folder of content, or one file.`);
  const content = loadFolders([path], installed.course.items);
  if (content.files.length === 0)
    throw new SetupError(`${path} holds no .md file. Name a folder of lessons and exercises.`);
  return content;
}

function checkAll({ files, course }: LoadedContent, grader: Grader): Promise<ParsedContent[]> {
  return new PQueue({ concurrency: ITEMS_AT_ONCE }).addAll(
    files.map(
      (file) => async () =>
        file.item ? { ...file, problems: await checkItem(file.item, course, grader) } : file,
    ),
  );
}

function warningsOf({ item, encodingWarning }: ParsedContent, course: Course): Problem[] {
  return [...(encodingWarning ? [encodingWarning] : []), ...(item ? unstatedNameWarnings(item, course) : [])];
}

function listed(files: ParsedContent[], role: ParsedContent["role"]): { id: string; ok: boolean }[] {
  return files
    .filter((file) => file.role === role)
    .map(({ id, problems }) => ({ id, ok: problems.length === 0 }));
}

const counted = ({ length }: unknown[], noun: string): string =>
  `${length} ${noun}${length === 1 ? "" : "s"}`;
