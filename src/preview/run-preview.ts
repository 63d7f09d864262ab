import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Logger } from "pino";
import { SetupError } from "../app/exit.js";
import { createCommandLogger } from "../app/logger.js";
import { openSandbox } from "../app/open-sandbox.js";
import { runBot } from "../app/run-bot.js";
import type { Settings } from "../app/settings.js";
import { stopSignal, whenAborted } from "../app/stop-signal.js";
import { checkItem } from "../discord/commands/mod/content/check-item.js";
import { Grader } from "../grading/grader.js";
import type { Sandbox } from "../sandbox/sandbox.js";
import { StoreError } from "../store/errors.js";
import { Actor } from "./actor.js";
import { LiveContent } from "./live-content.js";
import { addSampleMembers, rewindForSample, SampleGroup } from "./sample-group.js";
import { restoreChat, saveChat } from "./saved-chat.js";
import { Scene } from "./scene.js";
import { WebServer } from "./web-server.js";

const USUAL_PORT = 4173;
/** The preview ignores the public address, so that its pretend members are never reachable from outside. */
const EDITOR = { host: "127.0.0.1", port: 4174 };
const SAVE_DELAY_MS = 1000;

/** Runs the real bot against the fake Discord and serves the page, until Ctrl+C. */
export async function runPreview(given: Settings): Promise<void> {
  const settings = { ...given, dataDir: join(given.dataDir, "preview") };
  const logger = createCommandLogger(settings);
  const chatFile = join(settings.dataDir, "chat.json");
  const scene = await Scene.open();
  const { discord, clock } = scene;
  const closers: (() => unknown)[] = [() => discord.close()];
  try {
    const isNew = !existsSync(chatFile);
    if (isNew) {
      addSampleMembers(scene);
      rewindForSample(scene);
    } else restore(scene, chatFile, settings.dataDir);
    const content = new LiveContent(settings);
    let opening: Promise<Sandbox> | undefined;
    const sharedSandbox = () => (opening ??= openSandbox(settings, logger, "preview"));
    const bot = await runBot({
      login: { token: discord.token, apiUrl: discord.apiUrl },
      dataDir: settings.dataDir,
      // The page shows what the bot does, so by default the terminal keeps to warnings and the address.
      logger: settings.logLevel === "info" ? logger.child({}, { level: "warn" }) : logger,
      clock,
      course: () => content.course,
      openSandbox: sharedSandbox,
      editor: EDITOR,
    }).catch((error: Error) => {
      // The preview has no backups, so the usual advice to restore one does not fit.
      const isBroken = error.cause instanceof StoreError && ["lost", "corrupt"].includes(error.cause.reason);
      throw isBroken ? cannotRead("The preview's database", settings.dataDir, error) : error;
    });
    closers.push(keepSaved(scene, chatFile, logger), bot.stop);
    const sandbox = await sharedSandbox();

    const sample = new SampleGroup(scene, bot.study, bot.tick);
    const actor = new Actor(scene, async (days) => {
      await sample.advance(days);
      discord.world.changed.notify();
    });
    const status = () => ({ sandbox: sandbox.kind, content: content.state });
    const web = new WebServer({ scene, actor, status, logger, secret: settings.previewSecret });
    closers.push(
      () => web.close(),
      () => content.close(),
    );
    discord.world.changed.listen(() => {
      for (const { request, reason } of discord.takeRefusals())
        logger.debug("The fake Discord refused %s: %s", request, reason);
      web.refresh();
    });
    const grader = new Grader(sandbox);
    await content.watch(
      (item, course) => checkItem(item, course, grader),
      () => web.refresh(),
    );

    const address = await listen(web, settings.previewPort);
    const signalled = whenAborted(stopSignal());
    if (isNew) {
      console.log("Playing a sample group's first weeks…");
      await sample.start();
    }
    console.log(
      `The preview is ready. Open this address in a browser, and press Ctrl+C here to stop:\n${address}`,
    );
    await signalled;
  } finally {
    for (const close of closers.reverse()) await close();
  }
}

const cannotRead = (what: string, dataDir: string, cause: unknown): SetupError =>
  new SetupError(`${what} cannot be read. Delete ${dataDir} to start the preview afresh.`, { cause });

function restore(scene: Scene, chatFile: string, dataDir: string): void {
  try {
    restoreChat(scene, chatFile);
  } catch (error) {
    throw cannotRead(chatFile, dataDir, error);
  }
}

/** Returns the function that saves a last time. */
function keepSaved(scene: Scene, chatFile: string, logger: Logger): () => void {
  let timer: NodeJS.Timeout | undefined;
  function save(): void {
    clearTimeout(timer);
    timer = undefined;
    try {
      saveChat(scene, chatFile);
    } catch (error) {
      logger.warn("The preview's messages cannot be saved: %s", (error as Error).message);
    }
  }
  const stopListening = scene.discord.world.changed.listen(() => {
    timer ??= setTimeout(save, SAVE_DELAY_MS);
  });
  return () => {
    stopListening();
    save();
  };
}

async function listen(web: WebServer, chosenPort: number | undefined): Promise<string> {
  try {
    return await web.listen(chosenPort ?? USUAL_PORT);
  } catch (error) {
    if (chosenPort === undefined) return web.listen(0);
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new SetupError(`Port ${chosenPort} ${cause}. Set DUNDER_PREVIEW_PORT to another, or remove it.`);
  }
}
