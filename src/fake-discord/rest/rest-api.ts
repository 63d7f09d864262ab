import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { Refused } from "../refusal.js";
import type { World } from "../world.js";
import { applicationRoutes } from "./application-routes.js";
import { channelRoutes } from "./channel-routes.js";
import { type Fault, Faults } from "./faults.js";
import { interactionRoutes } from "./interaction-routes.js";
import { RateLimits } from "./rate-limits.js";
import { readRequest } from "./read-request.js";
import { roleRoutes } from "./role-routes.js";
import { findRoute, type Routes } from "./route.js";

const PREFIX = "/api/v10";

interface Answer {
  status: number;
  body?: object;
  headers?: Record<string, string>;
}

/** Discord's HTTP side: the REST routes and the file host. */
export class RestApi {
  readonly faults = new Faults();
  readonly rateLimits = new RateLimits();
  /** The line of every request so far, such as `POST /channels/1/messages`. */
  readonly requests: string[] = [];
  readonly #botRoutes: Routes;
  readonly #tokenRoutes: Routes;
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
    this.#botRoutes = { ...applicationRoutes(world), ...channelRoutes(world), ...roleRoutes(world) };
    this.#tokenRoutes = interactionRoutes(world);
  }

  async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(`${this.#world.origin}${incoming.url}`);
    const line = `${incoming.method} ${url.pathname.replace(PREFIX, "").replaceAll("%40", "@")}`;
    this.requests.push(line);
    const fault = this.faults.take(line);
    const answer = await this.#answer(incoming, url, line, fault);
    this.#world.changed.notify();
    if (fault?.kind === "hold") {
      fault.onHeld();
      await fault.released;
    }
    response.setHeader("date", new Date(this.#world.now()).toUTCString());
    if (fault?.kind === "drop") response.socket?.resetAndDestroy();
    else if (fault?.kind === "close") response.socket?.end();
    else send(response, answer);
  }

  async #answer(incoming: IncomingMessage, url: URL, line: string, fault?: Fault): Promise<Answer> {
    if (fault?.kind === "answer") return errorAnswer(fault.status, fault.retryAfterSeconds, fault.code);
    if (fault?.kind === "refuse") return new Refused(fault.refusal);
    if (fault?.kind === "close" && !fault.acts) {
      // A socket that is closed with unread data sends a reset, which is another fault.
      await buffer(incoming);
      return { status: 204 };
    }
    if (/^\/(ephemeral-)?attachments\//.test(url.pathname)) {
      const { files } = this.#world;
      const file = files.hasExpired(url) ? undefined : files.read(url.href);
      return { status: file ? 200 : 404, body: file };
    }
    return this.#act(incoming, url, line);
  }

  async #act(incoming: IncomingMessage, url: URL, line: string): Promise<Answer> {
    try {
      const request = await readRequest(incoming, url.searchParams);
      const tokenRoute = findRoute(this.#tokenRoutes, line);
      const route = tokenRoute ?? findRoute(this.#botRoutes, line);
      if (!route || !url.pathname.startsWith(PREFIX))
        throw new Refused("unknownRoute", "the fake Discord has no such route");
      if (!tokenRoute && incoming.headers.authorization !== `Bot ${this.#world.token}`)
        throw new Refused("unauthorized");
      // Discord does not limit acknowledgements.
      const allowance = line.endsWith("/callback") ? undefined : this.rateLimits.take(route.pattern, line);
      if (allowance?.retryAfterSeconds !== undefined) {
        const tooMany = errorAnswer(429, allowance.retryAfterSeconds);
        return { ...tooMany, headers: { ...allowance.headers, ...tooMany.headers } };
      }
      const body = route.handle(request);
      return { status: body ? 200 : 204, body, headers: allowance?.headers };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.#world.recordRefusal({ request: withoutToken(line), code: error.code, reason: error.message });
      return error;
    }
  }
}

function send(response: ServerResponse, { status, body, headers }: Answer): void {
  if (!body) response.writeHead(status, headers).end();
  else if (Buffer.isBuffer(body)) response.writeHead(status, { "content-length": body.length }).end(body);
  else
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

const withoutToken = (line: string): string =>
  line.replace(/(\/(?:interactions|webhooks)\/\d+\/)[^/]+/, "$1:token");

function errorAnswer(status: number, retryAfterSeconds: number, code?: number): Answer {
  if (status !== 429) return { status, body: { message: `${status}: Error`, code: 0 } };
  return {
    status,
    body: { message: "You are being rate limited.", retry_after: retryAfterSeconds, global: false, code },
    headers: { "retry-after": String(retryAfterSeconds), "x-ratelimit-scope": "user" },
  };
}
