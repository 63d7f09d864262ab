import { existsSync } from "node:fs";
import { relative } from "node:path";
import { BUNDLED_CONTENT, type LoadedContent, loadFolders } from "../course/load.js";
import type { Problem } from "../course/model.js";
import type { Parse } from "../course/parsed-ahead.js";
import { SetupError } from "./exit.js";
import type { Settings } from "./settings.js";

type ContentSettings = Pick<Settings, "contentFolders">;

export function contentFolders(settings: ContentSettings): string[] {
  const missing = settings.contentFolders.find((folder) => !existsSync(folder));
  if (missing)
    throw new SetupError(`DUNDER_CONTENT names ${missing}, which does not exist. Correct or remove it.`);
  return [BUNDLED_CONTENT, ...settings.contentFolders];
}

/** The bundled course and the operator's folders. Items with problems are left out of the course. */
export function loadContent(
  settings: ContentSettings,
  parse?: Parse,
): LoadedContent & { problems: Problem[] } {
  const loaded = loadFolders(contentFolders(settings), [], parse);
  return { ...loaded, problems: loaded.files.flatMap((file) => file.problems) };
}

export function formatProblem({ file, line, message }: Problem): string {
  const nearby = relative(process.cwd(), file);
  return `${nearby.startsWith("..") ? file : nearby}:${line}: ${message}`;
}
