import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { explainError } from "../practice/errors.js";
import type { Member } from "../study/study.js";
import { PageFiles } from "./page-files.js";
import { RateLimit } from "./rate-limit.js";
import { createRoutes, type Route } from "./routes.js";
import type { WebServices } from "./services.js";

/** For each address. A class behind one address loads the page together, and each load is a few files. */
const FILES_A_MINUTE = 600;
/** For each address. A request with a working link never counts, so strangers cannot lock a member out. */
const BAD_LINKS_A_MINUTE = 60;
/** Room for the largest program and its input, with JSON's escapes. */
const LARGEST_REQUEST_BYTES = 256 * 1024;

const HEADERS = {
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "x-robots-tag": "noindex",
  "cache-control": "no-store",
};

type Env = { Bindings: HttpBindings };

/** A proxy adds the address that it saw at the end of the header. */
const addressOf = (c: Context<Env>): string =>
  c.req.header("x-forwarded-for")?.split(",").at(-1)?.slice(0, 64) ??
  c.env.incoming.socket.remoteAddress ??
  "";

/** Refuses a large body by its stated length, before any of it is read. */
async function readRequest(c: Context<Env>, { schema }: Route): Promise<unknown> {
  const length = c.req.header("content-length");
  if (length === undefined) throw new HTTPException(411, { message: "The request must state its length." });
  if (Number(length) > LARGEST_REQUEST_BYTES)
    throw new HTTPException(413, { message: "That is too large to send. Code can be 64 KiB at most." });
  const parsed = schema.safeParse(await c.req.json().catch(() => undefined));
  if (parsed.success) return parsed.data;
  // A member can break only the limits that have a message of their own.
  const limit = parsed.error.issues.find(({ code }) => code === "custom");
  throw new HTTPException(400, {
    message: limit?.message ?? "Dunder does not understand that request. Reload the page.",
  });
}

/** Everything that the port answers. `prefix` is the path of the public address, which a proxy may remove. */
export function createApp({ prefix, instance }: { prefix: string; instance: string }, services: WebServices) {
  const { study, membership, logger } = services;
  const limit = new RateLimit();
  const files = new PageFiles();

  async function memberOf(c: Context<Env>): Promise<Member> {
    const who = study.editorLinks.holderOf(c.req.header("authorization")?.replace(/^Bearer /, "") ?? "");
    if (who && (await membership.isMember(who))) return who;
    limit.count(`bad links ${addressOf(c)}`, BAD_LINKS_A_MINUTE);
    throw new HTTPException(401, { message: "This link has expired. Get a new one in Discord." });
  }

  const app = new Hono<Env>({
    getPath({ url }) {
      const { pathname } = new URL(url);
      return pathname.startsWith(`${prefix}/`) ? pathname.slice(prefix.length) : pathname;
    },
  });
  app.use((c, next) => {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
    return next();
  });

  for (const [name, route] of Object.entries<Route>(createRoutes(services)))
    app.post(`/api/${name}`, async (c) => {
      const who = await memberOf(c);
      limit.count(`${name} ${who.serverId}/${who.userId}`, route.mostAMinute);
      return c.json(await route.answer(who, await readRequest(c, route)));
    });

  app.use((c, next) => {
    limit.count(`files ${addressOf(c)}`, FILES_A_MINUTE);
    return next();
  });
  app.get("/api/instance", (c) => c.json({ instance }));
  // The page names its files relative to its own address, which must therefore end with a slash.
  if (prefix) app.get(prefix, (c) => c.redirect(`${prefix}/`));
  app.get("/", (c) => files.serve(c, "index.html"));
  app.get("/:name", (c) => files.serve(c, c.req.param("name")));
  app.notFound((c) => c.json({ error: "The editor has nothing at this address." }, 404));
  app.onError((error, c) => {
    if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
    const { isOurFault, message } = explainError(error);
    if (!isOurFault) return c.json({ error: message }, 409);
    logger.error({ err: error }, "The editor could not answer a request");
    return c.json({ error: `${message} This is my fault, not yours.` }, 500);
  });
  return app;
}
