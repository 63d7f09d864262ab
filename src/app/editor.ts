import { randomBytes } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Listener, ListenerOptions } from "../web/listener.js";
import type { WebServices } from "../web/services.js";
import { SetupError } from "./exit.js";

export type EditorOptions = Omit<ListenerOptions, "instance">;

const instancePath = (dataDir: string): string => join(dataDir, "editor-instance");

/** What the bot that runs on this folder answers at `api/instance`. Undefined if none has the editor on. */
export function readEditorInstance(dataDir: string): string | undefined {
  try {
    return readFileSync(instancePath(dataDir), "utf8");
  } catch {
    return undefined;
  }
}

/** Opens the editor's port, and switches its links on. */
export async function startEditor(
  options: EditorOptions,
  dataDir: string,
  services: WebServices,
): Promise<Listener> {
  // A bot without the editor never loads the HTTP framework.
  const { listen } = await import("../web/listener.js");
  const instance = randomBytes(16).toString("hex");
  writeFileSync(instancePath(dataDir), instance);
  const forgetInstance = (): void => rmSync(instancePath(dataDir), { force: true });
  const listener = await listen({ ...options, instance }, services).catch((error: NodeJS.ErrnoException) => {
    forgetInstance();
    const cause = error.code === "EADDRINUSE" ? "another program uses that port" : error.code;
    throw new SetupError(
      `The editor cannot listen on ${options.host}, port ${options.port}: ${cause}. ` +
        "Change DUNDER_WEB_PORT or DUNDER_WEB_HOST.",
      { cause: error },
    );
  });
  services.study.editorLinks.switchOn(listener.url);
  return { url: listener.url, close: () => listener.close().finally(forgetInstance) };
}
