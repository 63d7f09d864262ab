import type { RefusalKind } from "../refusal.js";

/** Text that a request's line contains, or a pattern for it. A line is like `POST /channels/1/messages`. */
export type RequestMatch = string | RegExp;

export type Fault =
  | { kind: "answer"; status: number; retryAfterSeconds: number; code?: number }
  | { kind: "refuse"; refusal: RefusalKind }
  | { kind: "drop" }
  | { kind: "close"; acts: boolean }
  | { kind: "hold"; onHeld: () => void; released: Promise<void> };

export interface Hold {
  /** Resolves once the request has taken effect and its response is being kept back. */
  held: Promise<void>;
  release(): void;
}

export const matchesRequest = (line: string, match: RequestMatch): boolean =>
  typeof match === "string" ? line.includes(match) : line.search(match) >= 0;

/** Makes Discord misbehave on the next matching requests. These are not recorded as refusals. */
export class Faults {
  #planned: { match: RequestMatch; fault: Fault; left: number }[] = [];

  /** Answers with this status, such as 429 or 500, without acting. `times` may be Infinity. A 429 may have a `code`. */
  answer(
    match: RequestMatch,
    status: number,
    {
      times = 1,
      retryAfterSeconds = 0.05,
      code,
    }: { times?: number; retryAfterSeconds?: number; code?: number } = {},
  ): void {
    this.#planned.push({ match, left: times, fault: { kind: "answer", status, retryAfterSeconds, code } });
  }

  /** Answers with one of Discord's errors, such as `openingDmsTooFast` (40003), without acting. */
  refuse(match: RequestMatch, refusal: RefusalKind, { times = 1 } = {}): void {
    this.#planned.push({ match, left: times, fault: { kind: "refuse", refusal } });
  }

  /** Closes the connection in an orderly way instead of answering. Node reports UND_ERR_SOCKET. */
  closeConnection(match: RequestMatch, { times = 1, acts = true } = {}): void {
    this.#planned.push({ match, left: times, fault: { kind: "close", acts } });
  }

  /** Acts, then resets the connection instead of answering. Node reports ECONNRESET. */
  dropResponse(match: RequestMatch, { times = 1 } = {}): void {
    this.#planned.push({ match, left: times, fault: { kind: "drop" } });
  }

  /** Acts, then delays the response until `release`. It works on file downloads too. */
  holdResponse(match: RequestMatch): Hold {
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const held = new Promise<void>((onHeld) => {
      this.#planned.push({ match, left: 1, fault: { kind: "hold", onHeld, released } });
    });
    return { held, release };
  }

  clear(): void {
    this.#planned = [];
  }

  take(line: string): Fault | undefined {
    const planned = this.#planned.find(({ match, left }) => left > 0 && matchesRequest(line, match));
    if (planned) planned.left -= 1;
    return planned?.fault;
  }
}
