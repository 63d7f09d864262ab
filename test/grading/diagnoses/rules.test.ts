// pytest runs every case of every rule. These tests add what it cannot: the bot's choice among the
// findings, and the two real sandboxes. With EVERY_CASE=1, the container runs all the cases too.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Grader } from "../../../src/grading/grader.js";
import type { Sandbox } from "../../../src/sandbox/sandbox.js";
import { sharedEmbedded } from "../../support/embedded.js";
import { lacksDocker, openDockerSandbox } from "../../support/sandbox.js";
import { type Case, readCases, submit } from "./cases.js";
import { WatchedSandbox } from "./watched-sandbox.js";

// Each of the timeouts' cases would wait for the real limit. diagnose.test.ts has one that does.
const cases = readCases().filter(({ family }) => family !== "timeouts");

const isFirstOfItsFamily = (each: Case): boolean =>
  cases.find((other) => other.family === each.family) === each;

function testCases(open: () => Promise<Sandbox>, isChosen: (each: Case) => boolean): void {
  let sandbox: WatchedSandbox;
  beforeAll(async () => {
    sandbox = new WatchedSandbox(await open());
  });
  afterAll(() => sandbox.close());

  test.each(cases.filter((each) => process.env.EVERY_CASE || isChosen(each)))(
    "$rule: $name",
    async (each) => {
      const { failure, diagnoses } = await submit(new Grader(sandbox), each);
      expect(sandbox.takeRuleErrors()).toEqual([]);
      if (each.checks.length > 0) expect(failure).toBeDefined();
      expect(diagnoses.map(({ id, line }) => `${id} ${line}`)).toEqual(each.expected);
    },
  );
}

describe("in embedded Python", () => {
  testCases(
    async () => sharedEmbedded,
    // This recursion overflows the stack of WebAssembly before Python can raise its error.
    ({ name }) => name !== "__str__ that formats itself",
  );
});

describe.skipIf(lacksDocker("the diagnoses in a container"))("in a container", () => {
  testCases(openDockerSandbox, isFirstOfItsFamily);
});
