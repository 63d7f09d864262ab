import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import type { Logger } from "pino";
import type { Member, Study } from "../study/study.js";
import { PageFiles } from "./page-files.js";
import { RateLimit } from "./rate-limit.js";

/** A class behind one address loads the page together, and each load is a few files. */
const FILES_A_MINUTE = 600;

export interface WebServices {
  study: Study;
  /** False once the member has left their server, or the bot has. */
  isMember(who: Member): Promise<boolean>;
  logger: Logger;
}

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

/** Everything that the port answers. `prefix` is the path of the public address, which a proxy may remove. */
export function createApp({ prefix, instance }: { prefix: string; instance: string }, services: WebServices) {
  const limit = new RateLimit();
  const files = new PageFiles();
  const site = new Hono<Env>();
  site.get("*", (c, next) => {
    limit.count(`files ${addressOf(c)}`, FILES_A_MINUTE);
    return next();
  });
  site.get("/api/instance", (c) => c.json({ instance }));
  site.get("/:name", (c) => files.serve(c, c.req.param("name")));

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
  // The page names its files relative to its own address, which must therefore end with a slash.
  if (prefix) app.get(prefix, (c) => c.redirect(`${prefix}/`));
  app.route("/", site);
  app.get("/", (c) => files.serve(c, "index.html"));
  app.notFound((c) => c.json({ error: "The editor has nothing at this address." }, 404));
  app.onError((error, c) => {
    if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
    services.logger.error({ err: error }, "The editor could not answer a request");
    return c.json({ error: "Something went wrong in Dunder. It is not your code's fault. Try again." }, 500);
  });
  return app;
}
