import type { Logger } from "pino";
import { describe, expect, it } from "vitest";
import { createCommandLogger, createLogger } from "../../src/app/logger.js";

const SETTINGS = { logLevel: "info", token: "the.bots.token" } as const;
const CODE = "class Secret: pass";

function logged(log: (logger: Logger) => void, readable = false): string {
  let text = "";
  log(createLogger(SETTINGS, { write: (line) => (text += line) }, readable));
  return text;
}

function thrownBy(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

describe.each([
  ["as JSON", false],
  ["on a terminal", true],
])("a log %s", (_, readable) => {
  it("hides the bot's token and an interaction's, wherever they stand", () => {
    const err = new Error("failed", { cause: new Error("at /webhooks/12/aW50ZXJhY3Rpb24/messages") });
    const text = logged(
      (logger) => logger.error({ err, deep: [{ in: SETTINGS.token }] }, `Bot ${SETTINGS.token}`),
      readable,
    );
    expect(text).toContain("/webhooks/12/[hidden]/messages");
    expect(text).not.toContain(SETTINGS.token);
  });

  it.each([
    ["a field", { code: CODE, job: { code: CODE, stdin: CODE } }],
    ["a request on an error", { err: Object.assign(new Error("Bad"), { requestBody: { json: CODE } }) }],
    ["an error under another name", { reason: Object.assign(new Error("Bad"), { body: CODE }) }],
    ["a query's parameters", { err: new Error(`Failed query: insert\nparams: 1,\n    at ${CODE}`) }],
    ["a failure to parse", { err: thrownBy(() => JSON.parse(CODE)) }],
    ["a thrown string", { err: CODE }],
  ])("holds no member's code from %s", (_, fields) => {
    const text = logged((logger) => logger.error(fields), readable);
    expect(text).toMatch(/error/i);
    expect(text).not.toContain("Secret");
  });

  it("keeps what helps to find a bug: the message, its code, the cause and the stack", () => {
    const cause = Object.assign(new Error("disk full"), { code: "ENOSPC" });
    const text = logged(
      (logger) => logger.error({ err: new Error("not saved", { cause }) }, "Failed"),
      readable,
    );
    for (const part of ["Failed", "not saved", "disk full", "ENOSPC", "logger.test.ts"])
      expect(text).toContain(part);
  });
});

it("writes one JSON object a line, from its level up", () => {
  const text = logged((logger) => {
    logger.debug("quiet");
    logger.info({ count: 2, code: 4004 }, "Removed");
  });
  expect(JSON.parse(text)).toEqual({
    level: "info",
    time: expect.stringMatching(/Z$/),
    count: 2,
    code: 4004,
    msg: "Removed",
  });
});

it("writes a plain line on a terminal", () => {
  expect(logged((logger) => logger.warn({ count: 2 }, "Removed"), true)).toMatch(
    /^\[\d\d:\d\d:\d\d\] WARN: Removed \{"count":2\}\n$/,
  );
});

it("writes only the sentence for a command", () => {
  const lines: string[] = [];
  createCommandLogger(SETTINGS, { write: (line) => lines.push(line) }).info({ count: 2 }, "Building.");
  expect(lines).toEqual(["Building.\n"]);
});
