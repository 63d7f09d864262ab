import { type DestinationStream, destination, type Logger, pino, stdTimeFunctions } from "pino";
import { prettyFactory } from "pino-pretty";
import type { Settings } from "./settings.js";

const HIDDEN = "[hidden]";
/** These fields would hold members' text or a credential if a caller logged one by mistake. */
const PRIVATE_FIELDS = [
  "token",
  "authorization",
  "code",
  "paste",
  "source",
  "stdin",
  "output",
  "answer",
  "requestBody",
];
/** An interaction's token is part of the address at which it is answered. */
const TOKEN_IN_PATH = /(\/(?:webhooks|interactions)\/\d+\/)[\w.%:=-]+/g;
const MAX_CAUSES = 4;

/** A field named `code` can also hold an error's identifier, such as ENOENT or 50013, which is kept. */
const censor = (value: unknown, path: string[]): unknown =>
  path.at(-1) === "code" && /^([A-Z][A-Z\d_]*|\d+)$/.test(String(value)) ? value : HIDDEN;

/** drizzle appends a failed query's parameters, and JSON.parse quotes its input. */
function safeMessage(error: Error): string {
  if (error instanceof SyntaxError && error.message.includes("JSON")) return "The text is not valid JSON";
  return error.message.replace(/\nparams: [\s\S]*/, "");
}

/** Copies only what is known to be harmless: discord.js attaches whole request bodies to its errors. */
function describeError(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error))
    return { type: typeof error, message: "Something other than an Error was thrown" };
  const { code, status, statusCode, method, url }: Record<string, unknown> = { ...error };
  const plain = Object.entries({ code, status: status ?? statusCode, method, url }).filter(([, value]) =>
    ["string", "number"].includes(typeof value),
  );
  const frames = (error.stack ?? "").replace(error.message, "").split("\n");
  const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
  return {
    type: error.constructor.name,
    message: safeMessage(error),
    ...Object.fromEntries(plain),
    stack: frames.filter((line) => /^\s+at /.test(line)).join("\n"),
    cause: cause instanceof Error && depth < MAX_CAUSES ? describeError(cause, depth + 1) : undefined,
  };
}

type LogSettings = Pick<Settings, "logLevel" | "token">;

const stderr = (): DestinationStream => destination({ dest: 2, sync: true }).on("error", () => {});

/** Logs to stderr: plain lines on a terminal, otherwise one JSON object a line. */
export function createLogger(
  settings: LogSettings,
  stream = stderr(),
  readable = process.stderr.isTTY,
): Logger {
  const forTerminal = { colorize: false, singleLine: true, translateTime: "SYS:HH:MM:ss" };
  return logTo(stream, settings, readable ? prettyFactory(forTerminal) : (line) => line);
}

/** For a command that does one thing and ends. It writes only the messages, without times or fields. */
export function createCommandLogger(settings: LogSettings, stream = stderr()): Logger {
  return logTo(stream, settings, (line) => `${JSON.parse(line).msg}\n`);
}

function logTo(
  stream: DestinationStream,
  { logLevel, token }: LogSettings,
  format: (line: string) => string,
): Logger {
  const write = (line: string) => {
    const text = format(line);
    stream.write((token ? text.replaceAll(token, HIDDEN) : text).replace(TOKEN_IN_PATH, `$1${HIDDEN}`));
  };
  return pino(
    {
      level: logLevel,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      redact: { paths: PRIVATE_FIELDS.flatMap((field) => [field, `*.${field}`]), censor },
      serializers: { err: (error) => describeError(error) },
      formatters: {
        level: (level) => ({ level }),
        log: (fields) =>
          Object.fromEntries(
            Object.entries(fields).map(([name, value]) => [
              name,
              value instanceof Error && name !== "err" ? describeError(value) : value,
            ]),
          ),
      },
      hooks: {
        // Given no message, pino would use the error's own, unfiltered.
        logMethod(values, log) {
          const [first] = values as unknown[];
          const error = first instanceof Error ? first : (first as { err?: unknown } | undefined)?.err;
          if (values.length === 1 && error instanceof Error)
            log.call(this, first as object, "%s", safeMessage(error));
          else log.apply(this, values);
        },
      },
    },
    { write },
  );
}
