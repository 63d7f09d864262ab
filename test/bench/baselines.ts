// What the bot is compared with. None of it grades, or includes Discord or the store.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { containerOptions } from "../../src/sandbox/docker/container-options.js";
import { imageName } from "../../src/sandbox/docker/image.js";
import { pythonImage, requireEngine, runtime } from "../support/sandbox.js";
import type { Answer } from "./answers.js";

/** Runs `python3 -c pass` in a container that is started as the bot starts its own, and waits until it is gone. */
export function emptyContainer(): () => Promise<void> {
  const spec = { image: imageName(pythonImage), labels: {}, runtime, limitsCpu: true, usesAllowList: true };
  const options = { ...containerOptions(spec), Entrypoint: ["python3", "-c", "pass"] };
  return async () => {
    const container = await requireEngine().docker.createContainer(options);
    await Promise.all([container.wait({ condition: "removed" }), container.start()]);
  };
}

/** Merely executes the file, with the bot's image and limits, under the engine's default seccomp profile. */
export function dockerRun(): (answer: Answer) => Promise<void> {
  const image = imageName(pythonImage);
  const { User, HostConfig: limits = {} } = containerOptions({
    image,
    labels: {},
    limitsCpu: true,
    usesAllowList: false,
  });
  const options = {
    user: [User],
    runtime: runtime ? [runtime] : [],
    network: [limits.NetworkMode],
    ipc: [limits.IpcMode],
    tmpfs: Object.entries(limits.Tmpfs ?? {}).map((mount) => mount.join(":")),
    "shm-size": [limits.ShmSize],
    "cap-drop": limits.CapDrop ?? [],
    "security-opt": limits.SecurityOpt ?? [],
    memory: [limits.Memory],
    "memory-swap": [limits.MemorySwap],
    "pids-limit": [limits.PidsLimit],
    cpus: [Number(limits.NanoCpus) / 1e9],
    ulimit: limits.Ulimits?.map(({ Name, Soft, Hard }) => `${Name}=${Soft}:${Hard}`) ?? [],
    "log-driver": [limits.LogConfig?.Type],
  };
  const flags = Object.entries(options).flatMap(([name, values]) =>
    values.map((value: unknown) => `--${name}=${value}`),
  );
  const host = `--host=${requireEngine().candidate.address}`;
  const command = [host, "run", "--rm", "-i", "--read-only", "--entrypoint=python3", ...flags, image, "-"];
  return async ({ code, passes }) => {
    const docker = spawn("docker", command, { stdio: ["pipe", "ignore", "ignore"] });
    docker.stdin.end(code);
    const [status] = await once(docker, "close");
    // A wrong answer has a phone's quotes, and so ends at its SyntaxError.
    if (status !== (passes ? 0 : 1)) throw new Error(`docker run exited with ${status}.`);
  };
}

/**
 * Executes files two at a time, with no isolation and no grading. A file with a phone's quotes ends at its
 * SyntaxError. xargs starts the processes, so that the benchmark adds nothing to the time of each.
 */
export function plainPython(): (files: string[]) => Promise<unknown> {
  // `python3` may be a version manager's script, which would slow the baseline.
  const python = execFileSync("python3", ["-c", "import sys; print(sys.executable)"], {
    encoding: "utf8",
  }).trim();
  return (files) => {
    const xargs = spawn("xargs", ["-0", "-n1", "-P2", python], { stdio: ["pipe", "ignore", "ignore"] });
    xargs.stdin.end(files.join("\0"));
    return once(xargs, "close");
  };
}
