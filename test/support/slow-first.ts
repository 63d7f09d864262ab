import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Each of these takes about half a minute or more. */
const SLOW =
  /\/(diagnoses\/(course|rules)|harness|gateway-outage|check-course|crashes|soak|limits|jobs\/term|page|start)\.test\.ts$/;

/**
 * Without the times of an earlier run, as in CI, vitest starts with the longest files. The slowest tests are short
 * files, so they would come last, and leave a core idle.
 */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
