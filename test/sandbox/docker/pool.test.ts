import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Container } from "../../../src/sandbox/docker/container.js";
import { JobQueue } from "../../../src/sandbox/job-queue.js";
import { lacksDocker, openDockerSandbox, PATIENTLY, runProgram } from "../../support/sandbox.js";

describe.skipIf(lacksDocker("the removal of containers"))("used containers", () => {
  it("wait for an idle queue, as long as there is room for them", async () => {
    const sandbox = await openDockerSandbox({ spares: { quiet: 0, busy: 0 }, maxWaiting: 2 });
    const removals = vi.spyOn(Container.prototype, "remove");
    const isIdle = vi.spyOn(JobQueue.prototype, "isIdle", "get").mockReturnValue(false);
    onTestFinished(() => sandbox.close().finally(vi.restoreAllMocks));

    await runProgram(sandbox, "print(1)");
    await runProgram(sandbox, "print(2)");
    expect(removals).toHaveBeenCalledTimes(0);
    await runProgram(sandbox, "print(3)");
    expect(removals).toHaveBeenCalledTimes(1);

    isIdle.mockRestore();
    await expect.poll(() => removals.mock.calls, PATIENTLY).toHaveLength(3);
  });
});
