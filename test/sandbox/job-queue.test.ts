import { expect, it, onTestFinished, vi } from "vitest";
import { JobQueue } from "../../src/sandbox/job-queue.js";
import type { JobResult } from "../../src/sandbox/sandbox.js";

const RESULT: JobResult = { ending: "finished", events: [], output: "", outputCut: false };

function heldJob() {
  let release = () => {};
  const result = new Promise<JobResult>((resolve) => {
    release = () => resolve(RESULT);
  });
  return { run: () => result, release };
}

it("lets 500 jobs wait, each told its place, refuses the next, and has room again afterwards", async () => {
  const [queue, job] = [new JobQueue(2), heldJob()];
  const places: number[] = [];
  const accepted = Array.from({ length: 502 }, () =>
    queue.add(job.run, { onQueued: (place) => places.push(place) }),
  );
  await expect(queue.add(job.run)).rejects.toMatchObject({ reason: "queue-full" });
  expect(places).toEqual(Array.from({ length: 500 }, (_, index) => index + 1));
  job.release();
  await Promise.all(accepted);
  expect(await queue.add(job.run)).toBe(RESULT);
});

it("on closing finishes the running job, and refuses waiting and new ones", async () => {
  const [queue, job] = [new JobQueue(1), heldJob()];
  const [running, waiting] = [queue.add(job.run), queue.add(job.run)];
  const closed = queue.close();
  const outcomes = Promise.allSettled([running, waiting, queue.add(job.run)]);
  job.release();
  await closed;
  expect(await outcomes).toMatchObject([
    { value: RESULT },
    { reason: { reason: "closing" } },
    { reason: { reason: "closing" } },
  ]);
});

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

it.each([
  { arrivingMs: 200, heldMs: 250 },
  { arrivingMs: 5000, heldMs: 1000 },
])("holds heavy work for $heldMs ms while jobs arrive for $arrivingMs ms", async ({ arrivingMs, heldMs }) => {
  useFakeTimers();
  const [queue, job, heavyWork] = [new JobQueue(1), heldJob(), vi.fn()];
  for (let at = 0; at <= arrivingMs; at += 20) setTimeout(() => queue.add(job.run), at);
  void queue.add(job.run);
  void queue.add(job.run);
  void queue.untilCrowdHasArrived().then(heavyWork);
  await vi.advanceTimersByTimeAsync(heldMs - 1);
  expect(heavyWork).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(heavyWork).toHaveBeenCalled();
});

it("tells a job whose interpreter is ready its place only if it still waits after a second", async () => {
  useFakeTimers();
  const [queue, quick, slow] = [new JobQueue(1), heldJob(), heldJob()];
  const [second, third] = [vi.fn(), vi.fn()];
  void queue.add(quick.run);
  void queue.add(slow.run, { onQueued: second }, 2);
  void queue.add(slow.run, { onQueued: third }, 2);
  quick.release();
  await vi.advanceTimersByTimeAsync(999);
  expect(third).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(second).not.toHaveBeenCalled();
  expect(third).toHaveBeenCalledExactlyOnceWith(1);
});

it("starts a background job only when no other job waits", async () => {
  const [queue, job] = [new JobQueue(1), heldJob()];
  const started: string[] = [];
  const named = (name: string) => async () => {
    started.push(name);
    return RESULT;
  };
  const all = [
    queue.add(job.run),
    queue.add(named("regrade"), { isBackground: true }),
    queue.add(named("member")),
  ];
  job.release();
  await Promise.all(all);
  expect(started).toEqual(["member", "regrade"]);
});

it("keeps half of the places free of background jobs", async () => {
  useFakeTimers();
  const [queue, search, onQueued] = [new JobQueue(4), vi.fn(heldJob().run), vi.fn()];
  for (let count = 0; count < 10; count++) void queue.add(search, { isBackground: true });
  await vi.advanceTimersByTimeAsync(5000);
  expect(search).toHaveBeenCalledTimes(2);
  expect(await queue.add(async () => RESULT, { onQueued })).toBe(RESULT);
  expect(onQueued).not.toHaveBeenCalled();
});
