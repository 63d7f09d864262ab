import type { Logger } from "pino";
import type { Course } from "../course/course.js";
import { type Bot, startBot } from "../discord/bot.js";
import { type Application, fetchApplication } from "../discord/connection/application.js";
import { checkLogin, type Login, LoginError } from "../discord/connection/login.js";
import { allFeatures } from "../discord/features.js";
import { createDownload } from "../discord/framework/download.js";
import { Membership } from "../discord/membership.js";
import { readCodeFile } from "../discord/ui/code/read-code-file.js";
import { Grader } from "../grading/grader.js";
import { MemberLimits } from "../practice/member-limits.js";
import { Practice } from "../practice/practice.js";
import type { RemoteFile } from "../practice/types.js";
import type { Sandbox } from "../sandbox/sandbox.js";
import { DailyBackups } from "../store/daily-backups.js";
import { StoreError } from "../store/errors.js";
import { openStore, type Store } from "../store/store.js";
import { openStudy, type Study } from "../study/study.js";
import type { Clock } from "../time/clock.js";
import { type EditorOptions, startEditor } from "./editor.js";
import { SetupError } from "./exit.js";
import { keepHeartbeat } from "./heartbeat.js";
import { periodicTasks, startPeriodicWork } from "./periodic-work.js";

export interface BotOptions {
  login: Login;
  dataDir: string;
  logger: Logger;
  /** Asked on every use, so that returning another course reloads the content. */
  course: () => Course;
  clock?: Clock;
  /** Called once the data folder is ours. The bot closes the sandbox when it stops. */
  openSandbox: () => Promise<Sandbox>;
  /** Whether to erase, in time, the servers that removed the bot and the members who left. */
  erasesOldData?: boolean;
  /** How many daily backups to keep. By default, none is made. */
  backupsKept?: number;
  /** Where the web editor listens. By default, no port is opened. */
  editor?: EditorOptions;
  /** Aborting it before the bot is online rejects `runBot`. */
  signal?: AbortSignal;
}

export interface RunningBot extends Bot {
  /** Runs the periodic work now, after any that is under way. */
  tick(): Promise<void>;
  study: Study;
  practice: Practice;
  application: Application;
  /** Unset if the editor is off. */
  editorUrl?: string;
  /** Resolves, with the cause, if the bot cannot go on: Discord is lost for good, or the database is damaged. */
  failure: Promise<Error>;
  /** Finishes the running jobs and their answers, then releases Discord, the sandbox and the data folder. */
  stop(): Promise<void>;
}

/** Wires the whole bot together and logs it in. Rejects with a `SetupError` for what the operator can fix. */
export async function runBot(options: BotOptions): Promise<RunningBot> {
  let store: Store | undefined;
  let sandbox: Sandbox | undefined;
  try {
    store = openStore(options.dataDir);
    // Logging in comes last, so that a supervisor that restarts a broken set-up spends no login on it.
    await checkLogin(options.login);
    const application = await fetchApplication(options.login);
    const blocking = application.problems.find(({ blocks }) => blocks === "commands");
    if (blocking) throw new SetupError(blocking.text);
    options.signal?.throwIfAborted();
    sandbox = await options.openSandbox();
    return { ...(await serve(options, store, sandbox)), application };
  } catch (error) {
    await sandbox?.close();
    store?.close();
    const isFixable = error instanceof StoreError || error instanceof LoginError;
    throw isFixable ? new SetupError(error.message, { cause: error }) : error;
  }
}

async function serve(
  options: BotOptions,
  store: Store,
  sandbox: Sandbox,
): Promise<Omit<RunningBot, "application">> {
  const { login, logger, clock = Date, erasesOldData = false, backupsKept = 0 } = options;
  const study = openStudy(store, options.course, clock);
  study.content.loadAll();
  const grader = new Grader(sandbox);
  const download = createDownload(login.apiUrl);
  const limits = new MemberLimits(sandbox);
  const readFile = (file: RemoteFile): ReturnType<typeof readCodeFile> => readCodeFile(download, file);
  const practice = new Practice({ store, study, grader, limits, readFile, logger });
  const { features, work } = allFeatures({ study, practice, grader, download, jobs: limits, logger });
  const backups = new DailyBackups(options.dataDir, backupsKept, clock, logger);
  const membership = new Membership(study, logger);
  const editor =
    options.editor &&
    (await startEditor(options.editor, options.dataDir, {
      study,
      practice,
      membership,
      logger,
    }));
  const bot = await startBot(login, [...features, membership], logger, options.signal).catch(
    async (error: unknown) => {
      await editor?.close();
      throw error;
    },
  );
  const tasks = periodicTasks({ study, bot, discord: work, backups, erasesOldData, logger });
  const periodic = startPeriodicWork(tasks, clock, logger);
  const stopHeartbeat = keepHeartbeat(options.dataDir, bot.status);
  let stopping: Promise<void> | undefined;
  async function stop(): Promise<void> {
    stopHeartbeat();
    // The sandbox turns away what is still in its queue, and the bot stays to tell those members so.
    const stoppingWork = Promise.all([periodic.stop(), backups.stop()]);
    await sandbox.close().finally(() => Promise.all([stoppingWork.then(bot.stop), editor?.close()]));
    practice.stop();
    store.close();
  }
  const failure = Promise.race([bot.connectionLost, store.damaged]);
  return {
    ...bot,
    tick: periodic.tick,
    study,
    practice,
    failure,
    editorUrl: editor?.url,
    stop: () => (stopping ??= stop()),
  };
}
