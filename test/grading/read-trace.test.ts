import { expect, test } from "vitest";
import { openedAt, readTrace } from "../../src/grading/read-trace.js";
import { TRACE_LIMITS } from "../../src/grading/trace.js";

const CODE = "a = 1\nb = 2";
const END = { event: "trace-end", atLimit: false, error: null };
const step = (fields: object = {}) => ({
  event: "step",
  stack: [{ function: "<module>", line: 1 }],
  moreCalls: 0,
  isContinued: false,
  action: null,
  changes: [],
  moreChanges: 0,
  printed: "",
  ...fields,
});
const read = (events: unknown[], ending: "finished" | "timeout" = "finished") =>
  readTrace({ ending, events, output: "", outputCut: false }, CODE);

test.each([
  ["a line that the code does not have", { stack: [{ function: "f", line: 3 }] }],
  ["a line of a check that does not exist", { stack: [{ function: "<check>", line: 2 }] }],
  ["no call", { stack: [] }],
  ["an unknown action", { action: { kind: "**wins**", subject: "" } }],
  ["too long a text", { printed: "x".repeat(601) }],
  ["a snapshot of another shape", { snapshot: { boxes: "digraph" } }],
])("a step with %s is not kept", (_, fields) => {
  expect(read([step(), step(fields), END]).steps).toHaveLength(1);
});

test("fields that the bot does not know are not stored", () => {
  expect(JSON.stringify(read([step({ extra: "secret" }), END]))).not.toContain("secret");
});

test("a container cannot pass the limit on steps or on size", () => {
  const many = read([...Array(5000).fill(step()), END]);
  expect(many.steps).toHaveLength(TRACE_LIMITS.steps);
  expect(many.ending.summary).toContain("at most 200 steps");
  const large = read([...Array(200).fill(step({ printed: "猫".repeat(600) })), END]);
  expect(Buffer.byteLength(JSON.stringify(large.steps))).toBeLessThan(TRACE_LIMITS.bytes + 200);
});

test("a container cannot make the bot store more code than a member can send", () => {
  const source = { event: "source", code: "#".repeat(2 ** 20), repairs: [], damage: null };
  expect(read([source, step(), END]).code).toBe(CODE);
});

test("the steps before a timeout are kept, and the ending names it", () => {
  expect(read([step()], "timeout")).toMatchObject({
    steps: [{ printed: "" }],
    ending: { summary: expect.stringContaining("took too long") },
  });
});

test("a run without steps is refused with its cause", () => {
  expect(() => read([], "timeout")).toThrow(/no steps to show.*took too long/);
});

test("a recording opens at a line's last step, or at its first if it was cut off", () => {
  const again = step({ stack: [{ function: "<module>", line: 2 }] });
  const steps = [step(), again, again, again];
  expect(openedAt(read([...steps, END]), 2).firstStep).toBe(3);
  expect(openedAt(read([...steps, { ...END, atLimit: true }]), 2).firstStep).toBe(1);
});
