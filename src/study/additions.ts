import PQueue from "p-queue";
import { completeDraft, type Draft } from "../authoring/draft.js";
import { type Extras, fitsForms, gradesDifferently, withDraft, withExtras } from "../authoring/edit.js";
import type { ContentRunner } from "../authoring/problems.js";
import { exerciseFromFiles, type PythonFile, type TypedTask } from "../authoring/python-files.js";
import { type Refused, type Upload, type Valid, validateUpload, type Written } from "../authoring/upload.js";
import type { ValidationQueue } from "../authoring/validation-queue.js";
import type { Course } from "../course/course.js";
import type { ContentItem, Exercise, Problem } from "../course/model.js";
import { MemberError } from "../member-error.js";
import type { Member, Study } from "./study.js";

export interface ReadFile {
  upload: Upload;
  readingWarnings: string[];
}

export interface Saved extends Omit<Valid, "status"> {
  status: "saved";
  isUpdate: boolean;
  /** Whether members have worked on a deleted exercise with this id. */
  reusesId: boolean;
  /** The server's own file that this one has replaced, if the two differ. */
  previousText?: string;
  /** Set if the checks have changed, and members have answered. */
  toRegrade?: Exercise;
}

/** Each way of adding or changing content writes a file. That file is validated, and saved only if it is sound. */
export class Additions {
  /** A server's changes take turns, so that each starts from the file that the one before it saved. */
  readonly #turns = new Map<string, PQueue>();

  constructor(
    private readonly study: Study,
    private readonly validations: ValidationQueue,
    private readonly limits: { run<T>(userId: string, job: () => Promise<T>): Promise<T> },
    private readonly check: (item: ContentItem, course: Course, runner: ContentRunner) => Promise<Problem[]>,
  ) {}

  /**
   * A sound file that would replace the course's item `shared` is saved only with `mayReplace`. It is `read` in its
   * turn, so that a later file, which may build on it, cannot overtake it.
   */
  addFile(who: Member, read: () => Promise<ReadFile>, mayReplace: boolean) {
    return this.#inTurn(who, async (runner) => {
      const { upload, readingWarnings } = await read();
      const result = await this.#validate(who, upload, runner);
      if (result.status === "refused") return result;
      const catalogue = this.study.content.catalogue(who.serverId);
      const [shared] = catalogue.ownFile(result.item.id) ? [] : catalogue.withId(result.item.id);
      return {
        ...(shared && !mayReplace ? { ...result, shared } : this.#save(who, result)),
        readingWarnings,
      };
    });
  }

  /** A form that changes an exercise keeps the parts of its file that the form does not show. */
  addForm(who: Member, draft: Draft, editedId?: string): Promise<Refused | Saved> {
    return this.#add(who, async (runner) => {
      const id = editedId ?? this.#idFor(who, draft.title);
      const { text, problems } = await completeDraft(id, draft, runner);
      const old = this.#editable(who, id);
      return {
        fileName: `${id}.md`,
        text: old ? withDraft(old.text, old.exercise, draft, text) : text,
        problems,
      };
    });
  }

  addPythonFiles(
    who: Member,
    task: TypedTask,
    solution: PythonFile,
    tests: PythonFile,
  ): Promise<Refused | Saved> {
    return this.#add(who, async () => exerciseFromFiles(this.#idFor(who, task.title), task, solution, tests));
  }

  changeExtras(who: Member, id: string, extras: Extras): Promise<Refused | Saved> {
    return this.#add(who, async () => {
      const old = this.#editable(who, id);
      if (!old) throw new MemberError("Someone has just replaced or deleted that exercise.");
      return { fileName: `${id}.md`, text: withExtras(old.text, old.exercise, extras) };
    });
  }

  #add(who: Member, write: (runner: ContentRunner) => Promise<Written>): Promise<Refused | Saved> {
    return this.#inTurn(who, async (runner) => {
      const result = await this.#validate(who, await write(runner), runner);
      return result.status === "refused" ? result : this.#save(who, result);
    });
  }

  #inTurn<T>({ serverId, userId }: Member, work: (runner: ContentRunner) => Promise<T>): Promise<T> {
    const turns = this.#turns.get(serverId) ?? new PQueue({ concurrency: 1 });
    this.#turns.set(serverId, turns);
    return turns.add(() => this.limits.run(userId, () => work(this.validations.begin())));
  }

  #validate({ serverId }: Member, file: Written, runner: ContentRunner): Promise<Refused | Valid> {
    return validateUpload(file, this.study.content.catalogue(serverId), (item, course) =>
      this.check(item, course, runner),
    );
  }

  #save({ serverId }: Member, valid: Valid): Saved {
    const { item, upload } = valid;
    const { content, regrades } = this.study;
    const before = content.catalogue(serverId);
    content.save(serverId, { id: item.id, ...upload });
    const isUpdate = before.withId(item.id).length > 0;
    const earlier = before.exercise(item.id);
    const isRegraded =
      earlier &&
      item.kind !== "lesson" &&
      gradesDifferently(earlier, item) &&
      regrades.wasTried(serverId, item.id);
    const previousText = before.ownFile(item.id)?.text;
    return {
      ...valid,
      status: "saved",
      isUpdate,
      reusesId: !isUpdate && content.wasUsed(serverId, item.id),
      previousText: previousText === upload.text ? undefined : previousText,
      toRegrade: isRegraded ? item : undefined,
    };
  }

  #idFor({ serverId }: Member, title: string): string {
    const { content } = this.study;
    return content.catalogue(serverId).idFor(title, (id) => content.isTaken(serverId, id));
  }

  #editable({ serverId }: Member, id: string) {
    const exercise = this.study.content.catalogue(serverId).exercise(id);
    const text = this.study.content.exerciseText(serverId, id);
    return text && exercise && fitsForms(exercise) ? { text, exercise } : undefined;
  }
}
