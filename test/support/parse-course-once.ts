// The tests import src/, which has no parsed course beside it as a build has. So each run makes one for its workers.
import { rmSync } from "node:fs";
import { parseBundledAhead } from "../../src/course/load.js";

export const setup = parseBundledAhead;

export function teardown(): void {
  rmSync(new URL("../../src/course/parsed-ahead.json", import.meta.url), { force: true });
}
