import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { createApp } from "./app.js";
import type { WebServices } from "./services.js";

/** Longer than a proxy keeps an idle connection, so that none is closed just as the proxy reuses it. */
const KEEP_ALIVE_MS = 130_000;
const CLOSE_WAIT_MS = 2000;

export interface ListenerOptions {
  /** Unset in the preview, whose links lead to the port itself. Any port will do there, if `port` is taken. */
  publicUrl?: string;
  host: string;
  port: number;
  /** Lets `dunder doctor` tell this bot from any other server. It is no secret. */
  instance: string;
}

export interface Listener {
  /** Where members reach the editor, without a trailing slash. */
  url: string;
  /** Gives the requests under way a moment to finish. */
  close(): Promise<void>;
}

export async function listen(options: ListenerOptions, services: WebServices): Promise<Listener> {
  const { publicUrl, host, port, instance } = options;
  const prefix = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, "") : "";
  const app = createApp({ prefix, instance }, services);
  const server = createServer(
    {
      headersTimeout: 10_000,
      requestTimeout: 30_000,
      connectionsCheckingInterval: 5000,
      keepAliveTimeout: KEEP_ALIVE_MS,
    },
    // By default the adapter replaces the global Request and Response, which the rest of the bot uses too.
    getRequestListener(app.fetch, { overrideGlobalObjects: false }),
  );
  server.maxConnections = 1000;
  const open = (at: number) => once(server.listen(at, host), "listening");
  await open(port).catch((error: unknown) => (publicUrl ? Promise.reject(error) : open(0)));
  return {
    url: publicUrl ?? `http://${host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const cutOff = setTimeout(() => server.closeAllConnections(), CLOSE_WAIT_MS);
      await once(server.close(), "close");
      clearTimeout(cutOff);
    },
  };
}
