import { expect, it } from "vitest";
import { MemberLimits } from "../../src/practice/member-limits.js";

const done = async () => "done";

it("runs one job at a time for each member, and frees the place when a job fails", async () => {
  const gate = new MemberLimits({});
  let fail = (_: Error) => {};
  const first = gate.run("ada", () => new Promise((_, reject) => (fail = reject)));
  await expect(gate.run("ada", done)).rejects.toThrow("still running");
  await expect(gate.run("ben", done)).resolves.toBe("done");
  fail(new Error("broken"));
  await expect(first).rejects.toThrow("broken");
  await expect(gate.run("ada", done)).resolves.toBe("done");
});

it("allows twenty jobs a minute and says when the next may start", async () => {
  let now = 0;
  const gate = new MemberLimits({}, () => now);
  for (; now < 20_000; now += 1000) await gate.run("ada", done);
  await expect(gate.run("ada", done)).rejects.toThrow("Try again in 40 seconds");
  now = 60_000;
  await expect(gate.run("ada", done)).resolves.toBe("done");
  await expect(gate.run("ada", done)).rejects.toThrow("Try again in 1 second.");
});

it("counts the lines that are typed into a run apart, sixty a minute", async () => {
  const gate = new MemberLimits({}, () => 0);
  for (let line = 0; line < 60; line++) await gate.run("ada", done, "lines");
  await expect(gate.run("ada", done, "lines")).rejects.toThrow("That's 60 lines in a minute.");
  await expect(gate.run("ada", done)).resolves.toBe("done");
});
