import type { MemberStudy, Outline } from "../../practice/member-study.js";

interface ServerMarks {
  /** The course when the keys were last listed. It is unset after a start, when every message is stale. */
  course?: Outline;
  keyStarts: Set<string>;
  /** In the order in which they are checked. */
  keys: Set<string>;
}

/** Which messages must be rendered again, so that a pass need not render a server's whole history. */
export class StaleMessages {
  readonly #servers = new Map<string, ServerMarks>();

  constructor(private readonly study: MemberStudy) {}

  /** Marks every message whose key starts so. It does not use the database. */
  mark(serverId: string, keyStart: string): void {
    this.#of(serverId).keyStarts.add(keyStart);
  }

  /** What was marked by its key comes first, so that it never waits behind a check of all messages. */
  keys(serverId: string): string[] {
    const marks = this.#of(serverId);
    const course = this.study.courseOf(serverId);
    if (marks.course !== course) marks.keyStarts.add("");
    const keysOf = (start: string): string[] =>
      this.study.outbox.startingWith(serverId, start).map(({ key }) => key);
    const all = marks.keyStarts.delete("") ? keysOf("") : [];
    marks.keys = new Set([...[...marks.keyStarts].flatMap(keysOf), ...all, ...marks.keys]);
    marks.keyStarts.clear();
    marks.course = course;
    return [...marks.keys];
  }

  markCurrent(serverId: string, key: string): void {
    this.#of(serverId).keys.delete(key);
  }

  #of(serverId: string): ServerMarks {
    const marks = this.#servers.get(serverId) ?? { keyStarts: new Set(), keys: new Set() };
    this.#servers.set(serverId, marks);
    return marks;
  }
}
