import { randomBytes } from "node:crypto";
import type { Socket } from "node:net";
import { text } from "node:stream/consumers";
import type Docker from "dockerode";
import { Interpreter } from "../interpreter.js";
import { type ContainerSpec, containerOptions } from "./container-options.js";
import { withDeadline } from "./deadline.js";
import { demultiplexer } from "./demultiplexer.js";
import { dial, readInfo, statusOf } from "./engine.js";

const KEEP_ALIVE_MS = 30_000;
const OWN_END_MS = 3000;

/** dockerode's `attach` posts its options as a body, which sometimes reaches the container's input. */
function attach(docker: Docker, id: string): Promise<Socket> {
  return dial(docker, {
    path: `/containers/${id}/attach?`,
    method: "POST",
    options: { stream: true, stdin: true, stdout: true, stderr: true },
    file: Buffer.alloc(0),
    isStream: true,
    hijack: true,
    statusCodes: { 404: "no such container", 500: "server error" },
  });
}

function connectInterpreter(socket: Socket): Interpreter {
  const interpreter = new Interpreter(socket);
  // A router on the way to a remote engine would forget a connection that waits for hours. SSH has no such call.
  socket.setKeepAlive?.(true, KEEP_ALIVE_MS);
  socket.on(
    "data",
    demultiplexer((stream, bytes) => interpreter.emit(stream, bytes)),
  );
  socket.once("end", () => socket.destroy());
  socket.once("close", () => interpreter.emit("close"));
  return interpreter;
}

/** Resolves once the container is gone, whoever removed it. */
export async function removeContainer(docker: Docker, id: string): Promise<void> {
  const container = docker.getContainer(id);
  try {
    await withDeadline((abortSignal) =>
      container.remove({ force: true, v: true, abortSignal }).catch((error) => {
        // The engine has begun to remove it by itself.
        if (statusOf(error) === 409) return container.wait({ condition: "removed", abortSignal });
        throw error;
      }),
    );
  } catch (error) {
    if (statusOf(error) !== 404) throw error;
  }
}

/** One container, for one job. */
export class Container {
  /** Chosen by us, so that it can be removed even if the answer to its creation is lost. */
  readonly name = `dunder-job-${randomBytes(8).toString("hex")}`;
  private socket?: Socket;
  private hasStarted = false;

  constructor(private readonly docker: Docker) {}

  /** Resolves when Python has warmed up and waits for the job. */
  async start(spec: ContainerSpec): Promise<Interpreter> {
    const container = await withDeadline((abortSignal) =>
      this.docker.createContainer({ ...containerOptions(spec), name: this.name, abortSignal }),
    );
    // Attached before the start, or early output is lost.
    this.socket = await attach(this.docker, container.id);
    const interpreter = connectInterpreter(this.socket);
    const ready = interpreter.ready();
    // If both fail, the engine's reason is the one to tell.
    ready.catch(() => {});
    await withDeadline((abortSignal) => container.start({ abortSignal }));
    await ready;
    this.hasStarted = true;
    return interpreter;
  }

  /** For a container that died without reporting an ending. It is gone by now, but the engine remembers its events. */
  async ranOutOfMemory(): Promise<boolean> {
    const now = Date.parse((await readInfo(this.docker)).SystemTime) / 1000;
    const query = {
      since: Math.floor(now) - 60,
      // The event can come a moment after the streams have closed.
      until: Math.ceil(now + 0.25),
      filters: { container: [this.name], event: ["oom"] },
    };
    const events = await withDeadline((abortSignal) =>
      this.docker.getEvents({ ...query, abortSignal }).then(text),
    );
    return events.trim() !== "";
  }

  /** A container ends when its input closes, and the engine then removes it with less work than by force. */
  async remove(): Promise<void> {
    this.socket?.destroy();
    const byForce = (): Promise<void> => removeContainer(this.docker, this.name);
    if (!this.hasStarted) return byForce();
    const container = this.docker.getContainer(this.name);
    await withDeadline(
      (abortSignal) => container.wait({ condition: "removed", abortSignal }),
      OWN_END_MS,
    ).catch(byForce);
  }
}
