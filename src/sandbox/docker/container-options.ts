import type Docker from "dockerode";
import { LIMITS } from "../limits.js";
import { SECCOMP_ALLOW_LIST } from "./seccomp.js";

const SCRATCH_BYTES = 16 * 1024 * 1024;
const READ_ONLY_MOUNT = "ro,noexec,size=4096";
const OPEN_FILES = 256;
/** gVisor's own kernel counts against the container's processes, and cannot start within a job's 32. */
const GVISOR_PROCESSES = 256;

export interface ContainerSpec {
  image: string;
  labels: Record<string, string>;
  runtime?: string;
  /** A rootless engine usually cannot, and then refuses a container that asks for it. */
  limitsCpu: boolean;
  /** Without it, the engine's default seccomp profile applies. */
  usesAllowList: boolean;
  /** The container tries its system calls and reads its limits before it reports that it is ready. */
  checksItself?: boolean;
  /** Jobs are queued, so the container does no work that its job may not need. */
  isBusy?: boolean;
}

export const isGvisor = (runtime = ""): boolean => /runsc|gvisor/i.test(runtime);

/** Everything that confines a member's code. docs/security.md says what that stops. */
export function containerOptions(spec: ContainerSpec): Docker.ContainerCreateOptions {
  return {
    Image: spec.image,
    Labels: spec.labels,
    Env: [...(spec.checksItself ? ["DUNDER_SELF_CHECK=1"] : []), ...(spec.isBusy ? ["DUNDER_BUSY=1"] : [])],
    User: "65534:65534",
    Hostname: "sandbox",
    Healthcheck: { Test: ["NONE"] },
    AttachStdin: true,
    AttachStdout: true,
    AttachStderr: true,
    OpenStdin: true,
    // Closes the container's input when our connection drops, which ends a waiting container.
    StdinOnce: true,
    Tty: false,
    // Process 1 ignores SIGTERM, for which a stopping engine would wait ten seconds.
    StopSignal: "SIGKILL",
    // Beside NetworkMode, this skips the engine's network set-up and halves the time to start.
    NetworkDisabled: true,
    HostConfig: {
      Runtime: spec.runtime,
      // The engine clears up even when the bot is dead. So nothing may rely on inspecting afterwards.
      AutoRemove: true,
      // The harness's supervisor has to be process 1, whatever the engine's default.
      Init: false,
      NetworkMode: "none",
      IpcMode: "private",
      ReadonlyRootfs: true,
      Tmpfs: {
        "/tmp": `rw,noexec,nosuid,nodev,mode=1777,size=${SCRATCH_BYTES}`,
        // Podman would make these two writable and executable, even on a read-only root.
        "/var/tmp": READ_ONLY_MOUNT,
        "/run": READ_ONLY_MOUNT,
      },
      ShmSize: 1024 * 1024,
      CapDrop: ["ALL"],
      SecurityOpt: ["no-new-privileges", ...(spec.usesAllowList ? [`seccomp=${SECCOMP_ALLOW_LIST}`] : [])],
      Memory: LIMITS.memoryBytes,
      MemorySwap: LIMITS.memoryBytes,
      PidsLimit: isGvisor(spec.runtime) ? GVISOR_PROCESSES : LIMITS.processes,
      NanoCpus: spec.limitsCpu ? 1e9 : undefined,
      Ulimits: [
        { Name: "nofile", Soft: OPEN_FILES, Hard: OPEN_FILES },
        { Name: "core", Soft: 0, Hard: 0 },
        // Elsewhere this would count the user's processes in all containers together.
        ...(isGvisor(spec.runtime)
          ? [{ Name: "nproc", Soft: LIMITS.processes, Hard: LIMITS.processes }]
          : []),
      ],
      LogConfig: { Type: "none", Config: {} },
    },
  };
}
