import { statSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { databasePath } from "../../src/store/database-file.js";
import { openStore } from "../../src/store/store.js";
import { rowsByTable } from "../support/database.js";
import { folderWith } from "../support/dunder.js";

function openEmpty() {
  const dataDir = folderWith();
  const store = openStore(dataDir);
  onTestFinished(() => store.close());
  store.flushLog();
  return {
    store,
    add: (userId: string) => {
      store.members.create({ serverId: "1", userId }, userId);
      return userId;
    },
    /** As another connection sees them, so only what was committed. */
    members: () => rowsByTable(dataDir).members,
    logBytes: () => statSync(`${databasePath(dataDir)}-wal`).size,
  };
}

describe("a shared transaction", () => {
  it("commits a burst at once, and gives each action its own result", async () => {
    const { store, add, members, logBytes } = openEmpty();
    await store.sharedTransaction(() => add("alone"));
    const oneCommit = logBytes();
    const ids = Array.from({ length: 20 }, (_, at) => String(at));
    expect(await Promise.all(ids.map((id) => store.sharedTransaction(() => add(id))))).toEqual(ids);
    expect(members()).toHaveLength(21);
    expect(logBytes()).toBeLessThanOrEqual(2 * oneCommit);
  });

  it("rolls back an action that throws, and no other", async () => {
    const { store, add, members } = openEmpty();
    const outcomes = await Promise.allSettled([
      store.sharedTransaction(() => add("before")),
      store.sharedTransaction(() => {
        throw new Error(add("failing"));
      }),
      store.sharedTransaction(() => add("after")),
    ]);
    expect(outcomes).toMatchObject([
      { value: "before" },
      { reason: { message: "failing" } },
      { value: "after" },
    ]);
    expect(members()).toHaveLength(2);
    expect(JSON.stringify(members())).not.toContain("failing");
  });
});
