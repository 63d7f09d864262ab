import type { RequestOf, ResponseOf, RouteName } from "../routes.js";

/** A queue of jobs can be long, but a connection that died without a word must not block the page for good. */
const LONGEST_WAIT_MS = 120_000;

export class ApiError extends Error {
  /** `status` is 0 if the bot was not reached. */
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export const UNREACHABLE = "Dunder cannot be reached. Check your connection, and try again.";

export class Api {
  /** True once the bot has said that the link has ended. */
  hasEnded = false;

  constructor(private readonly secret: string) {}

  /** Rejects with an `ApiError`, whose message is written for the member. */
  async call<Name extends RouteName>(
    name: Name,
    request: RequestOf<Name>,
    waitMs = LONGEST_WAIT_MS,
  ): Promise<ResponseOf<Name>> {
    const response = await fetch(`api/${name}`, {
      method: "POST",
      headers: { authorization: `Bearer ${this.secret}`, "content-type": "application/json" },
      body: JSON.stringify(request),
      signal: AbortSignal.timeout(waitMs),
    }).catch(() => undefined);
    // While the bot restarts, a proxy answers in its place, and not in JSON.
    const body = await response?.json().catch(() => undefined);
    if (!response || !body) throw new ApiError(UNREACHABLE, 0);
    this.hasEnded = response.status === 401;
    if (!response.ok) throw new ApiError(body.error ?? UNREACHABLE, response.status);
    return body;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
