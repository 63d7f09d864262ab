import { expect, test } from "vitest";
import { bundledCourse, graderOn } from "../../support/grader.js";
import { blamesCorrectCode, isNamedFirst, type Sample, Survey } from "./survey.js";

/** `npm run diagnoses` lists the misses, and spoils every solution in every way. */
const LEAST_SHARE_NAMED = 0.95;

/** These tests grade hundreds of programs, beside other slow tests. */
const HANG = { timeout: 600_000 };

const survey = new Survey(bundledCourse, graderOn());
const names = (samples: Sample[]): string[] => samples.map(({ name }) => name);

test("the course's labelled wrong versions get their label first", HANG, async () => {
  const samples = await survey.wrongVersions("labelled");
  const missed = names(samples.filter((each) => !isNamedFirst(each)));
  expect(samples.length).toBeGreaterThan(100);
  expect(missed.length, missed.join("\n")).toBeLessThanOrEqual((1 - LEAST_SHARE_NAMED) * samples.length);
});

// The search would take minutes on all of these. `npm run diagnoses` includes it.
test("no rule blames a fault in one line of a solution on its correct lines", HANG, async () => {
  const samples = await survey.spoiledSolutions(1, { searches: false });
  expect(samples.length).toBeGreaterThan(100);
  expect(names(samples.filter(blamesCorrectCode))).toEqual([]);
});
