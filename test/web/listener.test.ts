import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SetupError } from "../../src/app/exit.js";
import { DAY, HOUR, MINUTE } from "../../src/time/clock.js";
import { startTestBot } from "../support/bot.js";
import { folderWith } from "../support/dunder.js";
import { callEditor } from "../support/editor-api.js";
import { sharedEmbedded } from "../support/embedded.js";
import { testCourse } from "../support/study.js";
import { editorLink, idsOf, useStudyRoom } from "../support/study-room.js";

let ahead = 0;
const room = useStudyRoom({
  sandbox: sharedEmbedded,
  editor: true,
  clock: { now: () => Date.now() + ahead },
});

const target = { kind: "exercise", id: "stack" };
const open = (link: string, id = "stack") => callEditor(link, "open", { target: { ...target, id } });
const statusOf = async (link: string) => (await open(link)).status;
const newLink = () => editorLink(room, room.newcomer(), "stack");

describe("a link", () => {
  it("ends with its secret, which is in no log, export or file", async () => {
    const ada = room.newcomer();
    const link = editorLink(room, ada, "stack");
    expect(link).toMatch(new RegExp(`^${room.bot.editorUrl}/#exercise/stack/[0-9a-f]{48}$`));
    expect(await open(link)).toMatchObject({ status: 200, title: "Stack" });
    const { dataDir, study } = room.bot;
    const files = readdirSync(dataDir).filter((name) => name.startsWith("dunder.db"));
    expect(files).toContain("dunder.db");
    const kept = [
      room.bot.logs(),
      ...study.members.exportText(idsOf(ada)),
      ...files.map((name) => readFileSync(join(dataDir, name), "latin1")),
    ];
    expect(kept.filter((text) => text.includes(link.slice(-48)))).toEqual([]);
  });

  it("outlives a restart, and ends after a day without use", async () => {
    const ada = room.newcomer();
    const link = editorLink(room, ada, "stack");
    await room.bot.restart();
    for (let day = 0; day < 2; day++) {
      ahead += 23 * HOUR;
      expect(await statusOf(link)).toBe(200);
    }
    ahead += DAY;
    expect(await open(link)).toEqual({
      status: 401,
      error: "This link has expired. Get a new one in Discord.",
    });
    expect([await statusOf(editorLink(room, ada, "stack")), await statusOf(link)]).toEqual([200, 401]);
  });

  it("ends when its member erases their data, even if they start again at once", async () => {
    const ada = room.newcomer();
    const link = editorLink(room, ada, "stack");
    await room.bot.study.members.erase(idsOf(ada));
    expect(await statusOf(link)).toBe(401);
    room.bot.study.members.seen(idsOf(ada), "Ada");
    expect([await statusOf(editorLink(room, ada, "stack")), await statusOf(link)]).toEqual([200, 401]);
  });

  it("ends when its member leaves, and stays ended when they return", async () => {
    const ada = room.newcomer();
    const link = editorLink(room, ada, "stack");
    expect(await statusOf(link)).toBe(200);
    ada.leave();
    ahead += 5 * MINUTE;
    expect(await statusOf(link)).toBe(401);
    expect(room.discord.takeRefusals()).toMatchObject([{ reason: "Unknown Member" }]);
    room.bot.study.members.seen(idsOf(ada), "Ada");
    expect(await statusOf(link)).toBe(401);
  });

  it("gives nothing of another member's", async () => {
    const [ada, ben] = [newLink(), newLink()];
    const { attemptId } = await callEditor(ada, "submit", {
      exerciseId: "stack",
      code: "class Stack: ...",
      version: 0,
    });
    const { traceId } = await callEditor(ada, "trace", { code: "secret = [1]", lines: [], seed: 1 });
    expect((await open(ben)).draft.version).toBe(0);
    const answers = [
      await callEditor(ben, "trace", { attemptId }),
      await callEditor(ben, "picture", { traceId, index: 0 }),
      await callEditor(ben, "ask", { attemptId, question: "Why?", disputed: false }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([409, 409, 409]);
    expect(await callEditor(ben, "feedback", { attemptId })).toEqual({ status: 200 });
  });

  it("gives no solution, hint or hidden check with the task, and no question at all", async () => {
    const link = newLink();
    expect(JSON.stringify(await open(link))).not.toMatch(/_require_item|Make the empty list|Two stacks/);
    const refusal = { status: 409, error: "This exercise needs no editor. Answer it in Discord." };
    expect(await open(link, "cat-sound")).toEqual(refusal);
    expect(await callEditor(link, "submit", { exerciseId: "cat-sound", code: "A", version: 0 })).toEqual(
      refusal,
    );
  });
});

describe("the listener", () => {
  it("takes more lines of input in a minute than a member may run programs", async () => {
    const link = newLink();
    const request = { code: "while True: input()", lines: ["look"], seed: 1, evaluate: [] };
    for (let line = 0; line < 21; line++)
      expect(await callEditor(link, "run", request)).toMatchObject({ status: 200, outcome: "waiting" });
  });

  const MALFORMED = "Dunder does not understand that request. Reload the page.";

  it.each([
    ["broken JSON", "{", 400, MALFORMED],
    ["a missing field", { target, code: "" }, 400, MALFORMED],
    [
      "too much code",
      { target, code: "é".repeat(40_000), version: 0 },
      400,
      "Code can be 64 KiB at most. Make it shorter.",
    ],
    ["a large body", "x".repeat(300_000), 413, "That is too large to send. Code can be 64 KiB at most."],
  ])("refuses %s", async (_, request, status, error) => {
    expect(await callEditor(newLink(), "save", request)).toEqual({ status, error });
  });

  it("refuses one member's flood and a stranger's, and goes on serving the others", async () => {
    const [ada, ben] = [newLink(), newLink()];
    for (const link of [ada, `${ada}0`]) {
      const answers = await Promise.all(Array.from({ length: 125 }, () => callEditor(link, "ask", {})));
      expect(answers).toContainEqual({
        status: 429,
        error: "That is too many requests. Try again in a minute.",
      });
    }
    expect((await callEditor(ben, "ask", {})).status).toBe(400);
  });

  it.each(["..%2f..%2fcli%2fmain.js", "api/open", "state", "constructor"])(
    "has nothing at /%s",
    async (path) => {
      expect((await fetch(`${room.bot.editorUrl}/${path}`)).status).toBe(404);
    },
  );

  it("serves its page under a strict policy", async () => {
    const { headers } = await fetch(`${room.bot.editorUrl}/`);
    expect(headers.get("content-security-policy")?.replace(/nonce-\w+/, "nonce-…")).toMatchInlineSnapshot(
      `"default-src 'none'; script-src 'self'; style-src 'self' 'nonce-…'; img-src 'self' data:; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types lit-html"`,
    );
  });

  it("says what to do when its port is taken", async () => {
    const port = Number(new URL(room.bot.editorUrl ?? "").port);
    const editor = { publicUrl: "https://dunder.example", host: "127.0.0.1", port };
    await expect(
      startTestBot({ editor, course: testCourse(), discord: room.discord, dataDir: folderWith() }),
    ).rejects.toThrow(
      new SetupError(
        `The editor cannot listen on 127.0.0.1, port ${port}: another program uses that port. Change DUNDER_WEB_PORT or DUNDER_WEB_HOST.`,
      ),
    );
  });
});
