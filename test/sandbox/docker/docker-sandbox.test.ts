import { randomUUID } from "node:crypto";
import { describe, type ExpectStatic, expect, it, onTestFinished, vi } from "vitest";
import { Container, removeContainer } from "../../../src/sandbox/docker/container.js";
import { containerOptions } from "../../../src/sandbox/docker/container-options.js";
import type { DockerSandboxOptions } from "../../../src/sandbox/docker/docker-sandbox.js";
import { type Engine, findEngine } from "../../../src/sandbox/docker/engine.js";
import { imageName } from "../../../src/sandbox/docker/image.js";
import { INSTALLATION_LABEL } from "../../../src/sandbox/docker/orphans.js";
import { SECCOMP_ALLOW_LIST } from "../../../src/sandbox/docker/seccomp.js";
import { startEngineProxy } from "../../support/engine-proxy.js";
import {
  containersOf,
  lacksDocker,
  openDockerSandbox,
  PATIENTLY,
  pythonImage,
  requireEngine,
  runProgram,
} from "../../support/sandbox.js";

const newId = () => `test-${randomUUID()}`;
const idsOf = async (id: string) => (await containersOf(id)).map(({ Id }) => Id);

async function open(options: Partial<DockerSandboxOptions> = {}, engine?: Engine) {
  const installation = options.installation ?? { id: newId(), exclusive: true };
  const sandbox = await openDockerSandbox(
    { spares: { quiet: 1, busy: 1 }, ...options, installation },
    engine,
  );
  onTestFinished(() => sandbox.close());
  return { sandbox, id: installation.id, run: (code: string) => runProgram(sandbox, code) };
}

async function openThroughProxy(options?: Partial<DockerSandboxOptions>) {
  const proxy = await startEngineProxy();
  onTestFinished(() => proxy.remove());
  return { proxy, ...(await open(options, await findEngine([proxy.candidate]))) };
}

/** A program that the engine can see running, by its child's name. */
const SLEEPER = "import os\nos.system('sleep 60')";
/** Takes the test's own `expect`, because the global one cannot poll in a concurrent test. */
const untilSleeping = (expect: ExpectStatic, container: string) =>
  expect
    .poll(async () => JSON.stringify(await requireEngine().docker.getContainer(container).top()), PATIENTLY)
    .toContain("sleep 60");

async function leaveBehind(id: string): Promise<string> {
  const { docker } = requireEngine();
  const labels = { [INSTALLATION_LABEL]: id };
  const container = await docker.createContainer(
    containerOptions({ image: imageName(pythonImage), labels, limitsCpu: false, usesAllowList: false }),
  );
  onTestFinished(() => removeContainer(docker, container.id));
  return container.id;
}

describe.skipIf(lacksDocker("the containers' life"))("DockerSandbox", () => {
  it("gives each job a container that waited for it, removes it, and leaves none on closing", async () => {
    const { sandbox, id, run } = await open();
    const [waiting = ""] = await idsOf(id);
    const { HostConfig, Mounts } = await requireEngine().docker.getContainer(waiting).inspect();
    expect(Mounts).toEqual([]);
    expect(HostConfig.SecurityOpt).toContain(`seccomp=${SECCOMP_ALLOW_LIST}`);
    expect(HostConfig).toMatchObject({ LogConfig: { Type: "none" }, Memory: 2 ** 27, MemorySwap: 2 ** 27 });

    const code = "import os\nprint(os.listdir('/tmp'))\nopen('/tmp/left', 'w').close()";
    expect((await run(code)).output).toBe("['your_code.py']\n");
    await expect.poll(() => idsOf(id), PATIENTLY).not.toContain(waiting);
    expect((await run(code)).output).toBe("['your_code.py']\n");

    await sandbox.close();
    expect(await idsOf(id)).toEqual([]);
  });

  it("keeps a burst's jobs apart, and tells those that wait their place", async () => {
    const { sandbox } = await open();
    const places: number[] = [];
    const numbers = [0, 1, 2, 3, 4, 5];
    const results = await Promise.all(
      numbers.map((n) =>
        sandbox.run({ kind: "run", code: `print(${n})` }, { onQueued: (place) => places.push(place) }),
      ),
    );
    expect(results.map(({ output }) => Number(output))).toEqual(numbers);
    expect(places).toEqual([1, 2]);
  });

  it("starts a container for a background job, and leaves those that members have announced a job for", async () => {
    const { sandbox, id } = await open({ spares: { quiet: 0, busy: 0 } });
    const [reserved] = await idsOf(id);
    sandbox.announceJob("a");
    const result = await sandbox.run({ kind: "run", code: "print(1)" }, { isBackground: true });
    expect(result.output).toBe("1\n");
    await expect.poll(() => idsOf(id), PATIENTLY).toEqual([reserved]);
  });

  it("keeps a container ready for each announced job, within its limit, and shrinks afterwards", async () => {
    const { sandbox, id } = await open({ maxWaiting: 3 });
    const members = ["a", "b", "c", "d"];
    sandbox.announceJob("a");
    sandbox.announceJob("a");
    await expect.poll(() => idsOf(id), PATIENTLY).toHaveLength(2);
    for (const member of members) sandbox.announceJob(member);
    await expect.poll(() => idsOf(id), PATIENTLY).toHaveLength(3);
    for (const member of members) sandbox.noteJobArrived(member);
    const now = performance.now.bind(performance);
    const later = vi.spyOn(performance, "now").mockImplementation(() => now() + 2 * 60_000);
    onTestFinished(() => later.mockRestore());
    await expect.poll(() => idsOf(id), PATIENTLY).toHaveLength(1);
  });

  it("uses the engine's own seccomp profile if the engine refuses ours", async () => {
    const proxy = await startEngineProxy(/seccomp=/);
    onTestFinished(() => proxy.remove());
    const { run } = await open({}, await findEngine([proxy.candidate]));
    expect((await run("print(open('/proc/self/status').read())")).output).toContain("Seccomp:\t2");
  });

  it("gives the first job no sign that its container checked the limits", async () => {
    const { run } = await open();
    expect((await run("import os\nprint('DUNDER_SELF_CHECK' in os.environ)")).output).toBe("False\n");
  });

  it("answers as soon as the caller has the events that it needs", async () => {
    const { sandbox } = await open({ spares: { quiet: 0, busy: 0 } });
    const result = await sandbox.run(
      { kind: "run", code: SLEEPER },
      { isSettled: (events) => events.length === 1 },
    );
    expect(result).toMatchObject({ ending: "finished", events: [{ event: "source" }] });
  });

  it("finishes a running job before it closes", async () => {
    const { sandbox, run } = await open({ spares: { quiet: 0, busy: 0 } });
    const running = run("import time\ntime.sleep(0.3)\nprint('done')");
    await new Promise(setImmediate);
    await sandbox.close();
    expect(await running).toMatchObject({ ending: "finished", output: "done\n" });
  });

  it("sweeps away what an earlier bot left, and nothing of another's", async () => {
    const [id, otherId] = [newId(), newId()];
    const [orphan, others] = [await leaveBehind(id), await leaveBehind(otherId)];
    await open({ installation: { id, exclusive: true }, spares: { quiet: 0, busy: 0 } });
    expect(await idsOf(id)).not.toContain(orphan);
    // Commands share an id, so a container just created may be about to start.
    await open({ installation: { id: otherId, exclusive: false }, spares: { quiet: 0, busy: 0 } });
    expect(await idsOf(otherId)).toContain(others);
  });

  it("replaces a waiting container that dies", async () => {
    const { id, run } = await open();
    const [waiting = ""] = await idsOf(id);
    await requireEngine().docker.getContainer(waiting).kill();
    await expect
      .poll(async () => (await idsOf(id)).filter((each) => each !== waiting), PATIENTLY)
      .toHaveLength(1);
    expect((await run("print(1)")).output).toBe("1\n");
  });

  it("takes the blame for a container killed from outside during a job", async () => {
    const { id, run } = await open({ spares: { quiet: 0, busy: 0 } });
    const [container = ""] = await idsOf(id);
    const outcome = run(SLEEPER).catch((error: unknown) => error);
    await untilSleeping(expect, container);
    await requireEngine().docker.getContainer(container).kill();
    expect(await outcome).toMatchObject({ reason: "engine" });
  });

  it("refuses jobs while the engine is away, and recovers by itself", async () => {
    const { proxy, run } = await openThroughProxy();
    await proxy.stop();
    await expect(run("print(1)")).rejects.toMatchObject({ reason: "engine" });
    await proxy.start();
    await expect.poll(() => run("print(2)"), PATIENTLY).toMatchObject({ output: "2\n" });
  });

  it.concurrent("hands the job on when the waiting container is frozen", async ({ expect }) => {
    const id = newId();
    const sandbox = await openDockerSandbox({
      installation: { id, exclusive: true },
      spares: { quiet: 0, busy: 0 },
    });
    const [waiting = ""] = await idsOf(id);
    await requireEngine().docker.getContainer(waiting).pause();
    const result = await runProgram(sandbox, "print(1)").finally(() => sandbox.close());
    expect(result).toMatchObject({ ending: "finished", output: "1\n" });
    expect(await idsOf(id)).toEqual([]);
  });

  it.concurrent("has containers that end by themselves, waiting or running, once the bot is cut off", async ({
    expect,
  }) => {
    const [id, proxy] = [newId(), await startEngineProxy()];
    const installation = { id, exclusive: true };
    const sandbox = await openDockerSandbox(
      { installation, spares: { quiet: 1, busy: 1 } },
      await findEngine([proxy.candidate]),
    );
    const [container = ""] = await idsOf(id);
    const outcome = runProgram(sandbox, SLEEPER).catch((error: unknown) => error);
    try {
      await untilSleeping(expect, container);
      await expect
        .poll(async () => (await containersOf(id)).map(({ State }) => State), PATIENTLY)
        .toEqual(["running", "running"]);
    } finally {
      await proxy.remove();
      await outcome;
      await sandbox.close();
    }
    await expect.poll(() => idsOf(id), { ...PATIENTLY, timeout: 40_000 }).toEqual([]);
  });

  const FILLS_ITS_PIPES = `import contextlib, fcntl, time
for number in range(3, 9):
    with contextlib.suppress(OSError):
        if fcntl.fcntl(number, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            os.write(os.open(f"/proc/self/fd/{number}", os.O_WRONLY | os.O_NONBLOCK), bytes(1 << 20))
os.write(3, b'\\x1e["ask"]\\n')
time.sleep(0.5)`;

  it.concurrent.for([
    ["is told to stop", "", "while True: pass"],
    ["is told to stop after it has left no room for a reply", FILLS_ITS_PIPES, "while True: pass"],
    ["has finished", "", "print(1)"],
  ])(
    "leaves only the supervisor running when a job %s, before the container is removed",
    async ([, start, end], { expect }) => {
      const { docker } = requireEngine();
      const container = new Container(docker);
      const processes = async () =>
        JSON.stringify((await docker.getContainer(container.name).top()).Processes);
      try {
        const spec = { image: imageName(pythonImage), labels: {}, limitsCpu: false, usesAllowList: false };
        const interpreter = await container.start(spec);
        const code = `import os\n${start}\nos.system("sleep 600 >/dev/null 2>&1 &")\nos.write(3, b'\\x1e["event","forked"]\\n')\n${end}`;
        const isSettled = (events: unknown[]) => end !== "print(1)" && events.includes("forked");
        const { events } = await interpreter.run({ kind: "run", code }, { isSettled, reply: () => [0] });
        expect(events).toContain("forked");
        if (end !== "print(1)") interpreter.stop();
        await expect.poll(processes, PATIENTLY).toMatch(/^\[\[[^[]*harness\.__main__"\]\]$/);
      } finally {
        await container.remove();
      }
    },
  );
});
