import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { defaultCapacity } from "../../../src/sandbox/docker/capacity.js";
import { Demand } from "../../../src/sandbox/docker/demand.js";

const MINUTE = 60_000;
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it("expects a job for each open form, more after a job, and fewer again when all is quiet", () => {
  const demand = new Demand({ quiet: 1, busy: 4 });
  expect(demand.expected).toBe(1);
  for (const member of ["a", "b", "b", "c"]) demand.announce(member);
  expect(demand.expected).toBe(4);
  demand.noteArrival("a");
  demand.noteJob();
  expect(demand.expected).toBe(6);
  vi.advanceTimersByTime(2 * MINUTE);
  expect(demand.expected).toBe(3);
  vi.advanceTimersByTime(13 * MINUTE);
  expect(demand.expected).toBe(1);
});

it("expects another job from each member who has run one in the last two minutes", () => {
  const demand = new Demand({ quiet: 1, busy: 4 });
  for (let member = 0; member < 30; member++) demand.noteArrival(String(member));
  vi.advanceTimersByTime(2 * MINUTE - 1);
  expect(demand).toMatchObject({ expected: 30, announced: 0 });
  vi.advanceTimersByTime(1);
  expect(demand.expected).toBe(1);
});

it.each([
  { NCPU: 1, MemTotal: 1e9, jobs: 2, maxWaiting: 10 },
  { NCPU: 2, MemTotal: 4e9, jobs: 4, maxWaiting: 40 },
  { NCPU: 8, MemTotal: 1e9, jobs: 3, maxWaiting: 10 },
  { NCPU: 64, MemTotal: 256e9, jobs: 32, maxWaiting: 128 },
])("sizes itself for $NCPU cores and $MemTotal bytes", ({ jobs, maxWaiting, ...engine }) => {
  expect(defaultCapacity({ ...engine, SystemTime: "" })).toEqual({ jobs, maxWaiting });
});
