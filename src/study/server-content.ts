import { Catalogue } from "../authoring/catalogue.js";
import { Course } from "../course/course.js";
import type { ContentItem } from "../course/model.js";
import { parseContent } from "../course/parse.js";
import type { ContentFile } from "../store/queries/content.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";

interface Built {
  base: Course;
  course: Course;
  retired: ContentItem[];
}

// A lesson and an exercise may share an id.
const sameItem = (a: ContentItem, b: ContentItem): boolean =>
  a.id === b.id && (a.kind === "lesson") === (b.kind === "lesson");

/** Each server's course: the shared one, plus what its moderators added, minus what they retired. */
export class ServerContent {
  readonly #built = new Map<string, Built>();
  /** By server, then by file name and text, so that one change does not parse every file again. */
  readonly #parsed = new Map<string, Map<string, ContentItem | undefined>>();

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly baseCourse: () => Course,
  ) {}

  /** Parsing hundreds of files takes seconds, so the bot does it before it logs in and no command waits. */
  loadAll(): void {
    for (const serverId of this.store.content.serversWithFiles()) this.#current(serverId);
  }

  courseOf(serverId: string): Course {
    return this.#current(serverId).course;
  }

  catalogue(serverId: string): Catalogue {
    return new Catalogue(this.courseOf(serverId).items, this.retired(serverId), this.files(serverId));
  }

  retired(serverId: string): ContentItem[] {
    return this.#current(serverId).retired;
  }

  files(serverId: string): ContentFile[] {
    return this.store.content.files(serverId);
  }

  /** Stores a file that has been validated. It replaces the item with that id, and ends its retirement. */
  save(serverId: string, file: { id: string; fileName: string; text: string }): void {
    const [replaced] = this.catalogue(serverId).withId(file.id);
    this.#change(serverId, () => {
      // Attempts from before options were stored hold only a letter, which may now come to mean another option.
      for (const option of replaced?.kind === "choice" ? replaced.options : [])
        this.store.submissions.fillInOption(serverId, file.id, option);
      this.store.content.save({ ...file, serverId, updatedAt: this.clock.now() });
      this.store.content.restore(serverId, file.id);
    });
  }

  /** Deletes a server's own file. If the shared course has an item with that id, members get that one again. */
  remove(serverId: string, id: string): void {
    this.#change(serverId, () => {
      this.store.content.remove(serverId, id);
      this.store.content.restore(serverId, id);
    });
  }

  /** Drops what is cached about a server whose data has been erased. */
  forget(serverId: string): void {
    this.#built.delete(serverId);
    this.#parsed.delete(serverId);
  }

  /** Whether members have worked on an exercise with this id, or it was posted. It may have been deleted since. */
  wasUsed(serverId: string, id: string): boolean {
    return (
      this.store.work.existsFor(serverId, id) || this.store.daily.lastSentWith(serverId, id) !== undefined
    );
  }

  isShared(id: string): boolean {
    return this.baseCourse().items.some((item) => item.id === id);
  }

  /** Hides any item, bundled or own, in this server. Points earned with it stay. */
  retire(serverId: string, id: string): void {
    this.#change(serverId, () => {
      this.store.content.retire(serverId, id);
      this.store.daily.dequeue(serverId, id);
    });
  }

  restore(serverId: string, id: string): void {
    this.#change(serverId, () => this.store.content.restore(serverId, id));
  }

  #change(serverId: string, write: () => void): void {
    this.store.transaction(write);
    this.#built.delete(serverId);
  }

  #ownItems(serverId: string): ContentItem[] {
    const known = this.#parsed.get(serverId);
    const parsed = new Map(
      this.files(serverId).map(({ text, fileName }) => {
        const key = `${fileName}\0${text}`;
        return [key, known?.get(key) ?? parseContent(text, fileName).item];
      }),
    );
    this.#parsed.set(serverId, parsed);
    return [...parsed.values()].flatMap((item) => item ?? []);
  }

  #current(serverId: string): Built {
    const base = this.baseCourse();
    const cached = this.#built.get(serverId);
    if (cached?.base === base) return cached;
    const own = this.#ownItems(serverId);
    const items = [
      ...base.items.map((item) => own.find((other) => sameItem(item, other)) ?? item),
      ...own.filter((item) => !base.items.some((other) => sameItem(item, other))),
    ];
    const retiredIds = new Set(this.store.content.retiredIds(serverId));
    const retired = items.filter((item) => retiredIds.has(item.id));
    // Servers with nothing of their own share one course, and with it one search index.
    const untouched = own.length === 0 && retired.length === 0;
    const course = untouched ? base : new Course(items.filter((item) => !retiredIds.has(item.id)));
    this.#built.set(serverId, { base, course, retired });
    return { base, course, retired };
  }
}
