import { expect, it } from "vitest";
import { type DailyTime, stepToNextDay } from "../../src/preview/next-day.js";

async function stops(zone: string, from: string, reminders: DailyTime[] = []): Promise<number[]> {
  const clock = { aheadMs: 0, now: (): number => Date.parse(from) + clock.aheadMs };
  const ticks: number[] = [];
  await stepToNextDay(clock, { zone, minute: 9 * 60 }, reminders, async () => void ticks.push(clock.now()));
  return ticks;
}

it.each([
  ["UTC", "2027-01-11T09:00Z", "2027-01-12T09:00Z"],
  ["UTC", "2027-01-11T23:59Z", "2027-01-12T09:00Z"],
  ["America/Los_Angeles", "2027-01-12T02:00Z", "2027-01-12T17:00Z"],
  ["Europe/Berlin", "2027-03-27T08:00Z", "2027-03-28T07:00Z"],
])("in %s, steps from %s to tomorrow's 09:00", async (zone, from, to) => {
  expect(await stops(zone, from)).toEqual([Date.parse(to)]);
});

it("stops on the way at today's post, and at each reminder in the member's own zone", async () => {
  const reminders = [
    { zone: "Asia/Kolkata", minute: 23 * 60 + 45 },
    { zone: "UTC", minute: 8 * 60 },
    { zone: "UTC", minute: 23 * 60 + 59 },
  ];
  expect(await stops("UTC", "2027-01-11T07:00Z", reminders)).toEqual(
    ["11T08:00", "11T09:00", "11T18:15", "11T23:59", "12T08:00", "12T09:00"].map((time) =>
      Date.parse(`2027-01-${time}Z`),
    ),
  );
});
