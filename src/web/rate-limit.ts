import { HTTPException } from "hono/http-exception";

const MINUTE_MS = 60_000;

/** Counts requests by key. All counts start again each minute, so the memory that they need stays small. */
export class RateLimit {
  readonly #counts = new Map<string, number>();
  #startedAt = performance.now();

  /** Throws a 429 if `key` has already had `most` requests in this minute. */
  count(key: string, most: number): void {
    const now = performance.now();
    if (now - this.#startedAt >= MINUTE_MS) {
      this.#counts.clear();
      this.#startedAt = now;
    }
    const count = this.#counts.get(key) ?? 0;
    if (count >= most)
      throw new HTTPException(429, { message: "That is too many requests. Try again in a minute." });
    this.#counts.set(key, count + 1);
  }
}
