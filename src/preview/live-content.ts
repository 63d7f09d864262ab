import { once } from "node:events";
import { relative, sep } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { contentFolders, formatProblem, loadContent } from "../app/content.js";
import type { Settings } from "../app/settings.js";
import type { Course } from "../course/course.js";
import type { ContentItem, Problem } from "../course/model.js";
import { parserWithCache } from "../course/parsed-ahead.js";
import type { ContentState } from "./protocol.js";

/** An editor often saves with several writes, so a reload waits this long after the last one. */
const RELOAD_DELAY_MS = 150;

type Check = (item: ContentItem, course: Course) => Promise<Problem[]>;

/** The course, loaded again whenever a file is saved. A saved file is also validated, as by `dunder check`. */
export class LiveContent {
  #loaded: ReturnType<typeof loadContent>;
  readonly #parse = parserWithCache();
  readonly #unchecked = new Set<string>();
  /** The problems that showed when each file's code was run. */
  readonly #problemsByFile = new Map<string, string[]>();
  #loadFailure?: string;
  #reloads = 0;
  #running = 0;
  #work = Promise.resolve();
  #timer?: NodeJS.Timeout;
  #watcher?: FSWatcher;

  constructor(private readonly settings: Pick<Settings, "contentFolders">) {
    this.#loaded = loadContent(settings, this.#parse);
  }

  get course(): Course {
    return this.#loaded.course;
  }

  get state(): ContentState {
    const problems = [
      this.#loadFailure ?? [],
      this.#loaded.problems.map(formatProblem),
      ...this.#problemsByFile.values(),
    ];
    return { reloads: this.#reloads, checking: this.#running > 0, problems: problems.flat() };
  }

  async watch(check: Check, onChange: () => void): Promise<void> {
    const folders = contentFolders(this.settings);
    const isSkipped = (path: string, folder: string): boolean =>
      relative(folder, path)
        .split(sep)
        .some((name) => /^(\.|node_modules$)/.test(name));
    this.#watcher = watch(folders, {
      ignoreInitial: true,
      ignored: (path) => folders.every((folder) => isSkipped(path, folder)),
    })
      .on("error", (error) => {
        this.#loadFailure = `Saved files may go unnoticed: ${(error as Error).message}`;
        onChange();
      })
      .on("all", (_, path) => {
        if (!/\.md$/i.test(path)) return;
        this.#unchecked.add(path);
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.#reload(check, onChange), RELOAD_DELAY_MS);
      });
    await once(this.#watcher, "ready").catch(() => {});
  }

  async close(): Promise<void> {
    await this.#watcher?.close();
    clearTimeout(this.#timer);
  }

  #reload(check: Check, onChange: () => void): void {
    try {
      this.#loaded = loadContent(this.settings, this.#parse);
      this.#loadFailure = undefined;
    } catch (error) {
      // The author may have deleted a folder. The course then stays as it was.
      this.#loadFailure = (error as Error).message;
    }
    const saved = [...this.#unchecked];
    this.#unchecked.clear();
    this.#reloads += 1;
    this.#running += 1;
    onChange();
    this.#work = this.#work.then(async () => {
      for (const file of saved) this.#problemsByFile.set(file, await this.#validate(file, check));
      this.#running -= 1;
      onChange();
    });
  }

  async #validate(file: string, check: Check): Promise<string[]> {
    const item = this.#loaded.files.find((parsed) => parsed.file === file)?.item;
    if (!item) return [];
    const problems = await check(item, this.course).catch((error: Error) => [
      { file, line: 1, message: `Its code could not be run: ${error.message}` },
    ]);
    return problems.map(formatProblem);
  }
}
