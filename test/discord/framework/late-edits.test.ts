import { expect, it, vi } from "vitest";
import { LateEdits } from "../../../src/discord/framework/late-edits.js";

const action = { user: { id: "1" } };

it("logs a failure of the slow work, and leaves a failure of the answer to the caller", async () => {
  const warn = vi.fn();
  const lateEdits = new LateEdits({ warn }, "Could not draw");
  const [notShown, notDrawn] = [new Error("not shown"), new Error("not drawn")];
  await expect(lateEdits.add(action, Promise.reject(notShown))).rejects.toBe(notShown);
  await lateEdits.add(action, Promise.resolve(), Promise.reject(notDrawn));
  expect(warn.mock.calls).toEqual([[{ err: notDrawn }, "Could not draw"]]);
});
