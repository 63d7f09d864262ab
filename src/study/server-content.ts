import { Catalogue } from "../authoring/catalogue.js";
import { Course, numberedInOrder } from "../course/course.js";
import { isBundled, sourceOf } from "../course/load.js";
import { type ContentItem, optionsOf } from "../course/model.js";
import { parseContent } from "../course/parse.js";
import type { ContentFile, TermRow } from "../store/plain-tables.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import { localDay } from "../time/days.js";
import { settingsOf } from "./settings.js";

interface Built {
  base: Course;
  library: Course;
  retired: ContentItem[];
  /** The courses of terms that have chosen their lessons, by the list of those. */
  chosen: Map<string, Course>;
}

const MOST_CHOSEN_COURSES = 8;

// A lesson and an exercise may share an id.
const sameItem = (a: ContentItem, b: ContentItem): boolean =>
  a.id === b.id && (a.kind === "lesson") === (b.kind === "lesson");

/** What is left without the bundled course. A corrected copy of one of its exercises goes with its lesson. */
function withoutBundled(items: ContentItem[], base: Course): ContentItem[] {
  const rest = items.filter((item) => !isBundled(item));
  const isCorrection = (item: ContentItem): boolean =>
    item.kind !== "lesson" &&
    base.items.some((other) => sameItem(item, other) && isBundled(other)) &&
    item.lesson !== undefined &&
    !rest.some(({ kind, id }) => kind === "lesson" && id === item.lesson);
  return rest.filter((item) => !isCorrection(item));
}

function renumbered(items: ContentItem[]): ContentItem[] {
  return [...numberedInOrder(new Course(items).lessons), ...items.filter(({ kind }) => kind !== "lesson")];
}

/**
 * Each server's library is the shared content, plus what its moderators added, minus what they retired or
 * switched off. Its course is the part of that which the current term has chosen.
 */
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
    for (const serverId of this.store.erasure.storedServerIds()) this.#current(serverId);
  }

  /** What members are offered, numbered as the group knows it. */
  courseOf(serverId: string): Course {
    const terms = this.store.terms.list({ serverId });
    const term = terms.some(({ lessonIds }) => lessonIds) ? this.currentOf(terms) : undefined;
    return term ? this.courseOfTerm(term) : this.libraryOf(serverId);
  }

  /** Of a server's terms, the latest that has started, else the first to come. */
  currentOf(terms: TermRow[]): TermRow | undefined {
    const [first] = terms;
    if (!first) return undefined;
    const today = localDay(this.clock.now(), settingsOf(this.store, first.serverId).zone);
    return terms.findLast(({ startDay }) => startDay <= today) ?? first;
  }

  courseOfTerm(term: TermRow): Course {
    const { library, chosen } = this.#current(term.serverId);
    const lessonIds = this.chosenIdsOf(term);
    if (!lessonIds) return library;
    const course = chosen.get(lessonIds.join()) ?? new Course(library.items, lessonIds);
    chosen.set(lessonIds.join(), course);
    // Each plan that a moderator tries adds one, and a server has two terms in use at most.
    if (chosen.size > MOST_CHOSEN_COURSES) chosen.delete(chosen.keys().next().value ?? "");
    return course;
  }

  /** A term whose chosen lessons are all retired or switched off follows the library, until one is back. */
  chosenIdsOf({ serverId, lessonIds }: TermRow): string[] | null {
    const ids = lessonIds?.filter((id) => this.libraryOf(serverId).lesson(id)) ?? [];
    return ids.length > 0 ? ids : null;
  }

  /** What moderators choose from. */
  libraryOf(serverId: string): Course {
    return this.#current(serverId).library;
  }

  /** The text of the server's own file for this exercise, else that of the shared one. */
  exerciseText(serverId: string, id: string): string | undefined {
    const shared = this.baseCourse().exercise(id);
    return this.files(serverId).find((file) => file.id === id)?.text ?? (shared && sourceOf(shared));
  }

  catalogue(serverId: string): Catalogue {
    return new Catalogue(this.libraryOf(serverId).items, this.retired(serverId), this.files(serverId));
  }

  retired(serverId: string): ContentItem[] {
    return this.#current(serverId).retired;
  }

  files(serverId: string): ContentFile[] {
    return this.store.ownContent.list({ serverId });
  }

  /** Stores a file that has been validated. It replaces the item with that id, and ends its retirement. */
  save(serverId: string, file: { id: string; fileName: string; text: string }): void {
    const [replaced] = this.catalogue(serverId).withId(file.id);
    this.#change(serverId, () => {
      // Attempts from before options were stored hold only a letter, which may now come to mean another option.
      for (const option of optionsOf(replaced))
        this.store.submissions.fillInOption(serverId, file.id, option);
      this.store.ownContent.save({ ...file, serverId, updatedAt: this.clock.now() });
      this.store.retiredContent.remove({ serverId, id: file.id });
    });
  }

  /** Deletes a server's own file. If the shared course has an item with that id, members get that one again. */
  remove(serverId: string, id: string): void {
    this.#change(serverId, () => {
      this.store.ownContent.remove({ serverId, id });
      this.store.retiredContent.remove({ serverId, id });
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

  /** Whether a new exercise must not get this id. The bundled course keeps its ids while it is switched off. */
  isTaken(serverId: string, id: string): boolean {
    return this.isShared(id) || this.wasUsed(serverId, id);
  }

  isShared(id: string): boolean {
    return this.baseCourse().items.some((item) => item.id === id);
  }

  /** Hides any item, bundled or own, in this server. Points earned with it stay. */
  retire(serverId: string, id: string): void {
    this.#change(serverId, () => {
      this.store.retiredContent.addIfNew({ serverId, id });
      this.store.dailyQueue.remove({ serverId, exerciseId: id });
    });
  }

  restore(serverId: string, id: string): void {
    this.#change(serverId, () => this.store.retiredContent.remove({ serverId, id }));
  }

  /** Switches the bundled course on or off. Nothing that members or moderators have stored changes. */
  useBundled(serverId: string, isOn: boolean): void {
    this.#change(serverId, () =>
      this.store.servers.save({ ...settingsOf(this.store, serverId), bundledCourseOff: !isOn }),
    );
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
    const isBundledOff = settingsOf(this.store, serverId).bundledCourseOff;
    const own = this.#ownItems(serverId);
    const merged = [
      ...base.items.map((item) => own.find((other) => sameItem(item, other)) ?? item),
      ...own.filter((item) => !base.items.some((other) => sameItem(item, other))),
    ];
    const items = isBundledOff ? withoutBundled(merged, base) : merged;
    const retiredIds = new Set(this.store.retiredContent.list({ serverId }).map(({ id }) => id));
    const retired = items.filter((item) => retiredIds.has(item.id));
    const offered = items.filter((item) => !retiredIds.has(item.id));
    // Servers with nothing of their own share one course, and with it one search index.
    const isUntouched = own.length === 0 && retired.length === 0 && !isBundledOff;
    const library = isUntouched ? base : new Course(isBundledOff ? renumbered(offered) : offered);
    const built = { base, library, retired, chosen: new Map() };
    this.#built.set(serverId, built);
    return built;
  }
}
