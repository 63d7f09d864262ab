// The search for a repair judges steps in Python. harness/tests/repair holds it to the same cases.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exerciseChecking, graderOn } from "../support/grader.js";

type Case = { step: string; shows?: string; raises?: string; message?: string; fits: boolean };

const file = new URL("../../harness/tests/repair/comparisons.json", import.meta.url);
const cases: Case[] = JSON.parse(readFileSync(file, "utf8"));
const grader = graderOn();

const transcript = ({ step, shows, raises, message }: Case): string =>
  `>>> ${step}\n${shows ?? `Traceback (most recent call last):\n${raises}${message ? `: ${message}` : ""}`}`;

test("a verdict judges each step as the search does", async () => {
  // An exception's message counts only if the statement gives it.
  const exercise = exerciseChecking(cases.map(transcript), { statement: "The message is `'a'`." });
  const { checks } = await grader.grade(exercise, "pass");
  expect(cases.map((each, at) => ({ ...each, fits: checks[at]?.status === "passed" }))).toEqual(cases);
});
