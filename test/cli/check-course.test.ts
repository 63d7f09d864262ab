// A container costs a hundred times what an embedded job does. So the whole course is checked on embedded Python,
// and a sample of it in containers.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Exercise } from "../../src/course/model.js";
import { dunder, EMBEDDED, folderWith } from "../support/dunder.js";
import { bundledCourse } from "../support/grader.js";
import { lacksDocker } from "../support/sandbox.js";

const HANG_MS = 600_000;

test(
  "the whole course is valid on embedded Python",
  async () => {
    const { status, stdout } = await dunder(["check", "--json"], { env: EMBEDDED });
    const { lessons, exercises, problems } = JSON.parse(stdout);
    expect(problems).toEqual([]);
    expect([lessons.length, exercises.length]).toEqual([
      bundledCourse.lessons.length,
      bundledCourse.exercises.length,
    ]);
    expect(status).toBe(0);
  },
  HANG_MS,
);

test.skipIf(lacksDocker("the course in containers"))(
  "an exercise of each kind, and one with simulated time, is valid in containers",
  async () => {
    const standalone = bundledCourse.exercises.filter((each) => !("continues" in each && each.continues));
    // Each wrong version takes a container. The map keeps the last exercise of a kind, which has the fewest.
    const jobsOf = (each: Exercise): number => ("wrongVersions" in each ? each.wrongVersions.length : 0);
    standalone.sort((a, b) => jobsOf(b) - jobsOf(a));
    const sample = new Map(
      standalone.map((each) => [`${each.kind} ${"fakeTime" in each && each.fakeTime}`, each]),
    );
    const files = [...sample.values()].map(({ id, file }) => [`${id}.md`, readFileSync(file, "utf8")]);
    const cwd = folderWith(Object.fromEntries(files));
    const { status, stdout } = await dunder(["check", ".", "--json"], { cwd });
    const { exercises, problems } = JSON.parse(stdout);
    expect(problems).toEqual([]);
    expect(exercises.length).toBe(sample.size);
    expect(status).toBe(0);
  },
  HANG_MS,
);
