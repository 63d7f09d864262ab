import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { limitsInForce } from "../../../src/sandbox/docker/confinement.js";
import type { DockerSandbox } from "../../../src/sandbox/docker/docker-sandbox.js";
import { lacksDocker, openDockerSandbox, runProgram } from "../../support/sandbox.js";

it.each([
  { runtime: "runsc", inForce: true },
  { runtime: "runc", inForce: false },
])(
  "under $runtime, limits that a container reads as absent are in force: $inForce",
  ({ runtime, inForce }) => {
    const info = { MemoryLimit: true, PidsLimit: true, SystemTime: "" };
    const limits = limitsInForce(info, '{"memory": false, "processes": false}', runtime);
    expect(limits).toMatchObject({ memory: inForce, processes: inForce });
  },
);

describe.skipIf(lacksDocker("what confines a container"))("a program in a container", () => {
  let sandbox: DockerSandbox;
  beforeAll(async () => {
    sandbox = await openDockerSandbox();
  });
  afterAll(() => sandbox.close());
  const run = (code: string) => runProgram(sandbox, code);
  const printed = async (code: string) => (await run(code)).output.trim();

  it("gets 32 processes, the harness's two included, then Python's own error", async () => {
    const code = `
import os, time
try:
    for count in range(100):
        if os.fork() == 0:
            time.sleep(60)
except OSError as error:
    print(count, type(error).__name__)`;
    expect(await run(code)).toMatchObject({ ending: "finished", output: "30 BlockingIOError\n" });
  });

  it("has its limits of memory, processes and CPU, as read from inside", () => {
    expect(sandbox.limits).toMatchObject({ memory: true, processes: true, cpu: true });
  });

  it("counts threads as processes", async () => {
    const code = `
import threading, time
try:
    for count in range(100):
        threading.Thread(target=time.sleep, args=[60], daemon=True).start()
except RuntimeError as error:
    print(count, error)`;
    expect(await printed(code)).toBe("30 can't start new thread");
  });

  it("can use the standard library's calls on files, timers and signals", async () => {
    const code = `
import os, pathlib, shutil, signal
source = pathlib.Path("a")
source.write_text("text")
getattr(source, "copy", lambda target: shutil.copy(source, target))("b")
shutil.copy2("b", "c")
os.chown("c", os.getuid(), os.getgid())
os.mkfifo("pipe")
print(open("c").read(), signal.getitimer(signal.ITIMER_REAL), signal.sigpending(), os.nice(0) >= -20)`;
    expect(await printed(code)).toBe("text (0.0, 0.0) set() True");
  });

  it("has no network", async () => {
    let connections = 0;
    const listener = createServer((socket) => {
      connections++;
      socket.destroy();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void listener.close());
    await once(listener, "listening");
    const code = `
import socket
print([line.split()[0] for line in list(open("/proc/net/route"))[1:]])
try:
    socket.create_connection(("127.0.0.1", ${(listener.address() as AddressInfo).port}), 2)
except OSError:
    print("unreachable")`;
    expect(await printed(code)).toBe("[]\nunreachable");
    expect(connections).toBe(0);
  });

  it("cannot write outside /tmp, not even where everybody may", async () => {
    const code = `
for path in ["/var/tmp/x", "/run/x", "/opt/dunder/harness/x.py"]:
    try:
        open(path, "w")
    except OSError as error:
        print(error.strerror)`;
    expect((await printed(code)).split("\n")).toEqual(Array(3).fill("Read-only file system"));
  });

  it("can write 16 MiB to /tmp and 1 MiB to /dev/shm", async () => {
    const code = `
import os
for path in ["/tmp/fill", "/dev/shm/fill"]:
    try:
        with open(path, "wb", buffering=0) as file:
            for _ in range(40):
                file.write(bytes(2**20))
    except OSError as error:
        print(os.path.getsize(path) // 1024, error.strerror)`;
    // The file that holds the program takes one page of /tmp.
    expect(await printed(code)).toBe(
      `${16 * 1024 - 4} No space left on device\n1024 No space left on device`,
    );
  });

  it("cannot execute a file that it wrote", async () => {
    const code = `
import os, shutil
try:
    os.execv(shutil.copy("/bin/sh", "/tmp/sh"), ["sh", "-c", "echo ran"])
except OSError as error:
    print(error.strerror)`;
    expect(await printed(code)).toBe("Permission denied");
  });

  it("is not root and cannot become it", async () => {
    const code = `
import os
print(os.getuid(), os.getgid())
try:
    os.setuid(0)
except OSError as error:
    print(error.strerror)`;
    expect(await printed(code)).toBe("65534 65534\nOperation not permitted");
  });

  it("has no capabilities, can gain none, and runs under seccomp", async () => {
    const status = await printed("print(open('/proc/self/status').read())");
    for (const set of ["CapInh", "CapPrm", "CapEff", "CapBnd"])
      expect(status).toContain(`${set}:\t0000000000000000`);
    expect(status).toContain("NoNewPrivs:\t1");
    expect(status).toContain("Seccomp:\t2");
  });

  it("can use the parts of the standard library that need more than files", async () => {
    const code = `
import asyncio, concurrent.futures, getpass, platform, secrets, shutil, sqlite3, subprocess, tempfile, time, uuid
async def answer():
    await asyncio.sleep(0.001)
    return await asyncio.to_thread(int, "42")
print(asyncio.run(answer()))
print(subprocess.run("echo hello | cat", shell=True, capture_output=True, text=True).stdout.strip())
with tempfile.TemporaryDirectory() as folder:
    with sqlite3.connect(folder + "/a.db") as database:
        database.execute("create table t(x)")
    database.close()
    shutil.move(shutil.copy2(folder + "/a.db", folder + "/b.db"), folder + "/c.db")
print(platform.system(), len(uuid.uuid4().hex), len(secrets.token_bytes(4)), time.process_time() >= 0)`;
    expect(await printed(code)).toBe("42\nhello\nLinux 32 4 True");
  });

  it("cannot look into its supervisor", async () => {
    const result = await run('open("/proc/1/environ").read()');
    expect(result.events).toContainEqual({
      event: "error",
      error: expect.objectContaining({ type: "PermissionError" }),
    });
  });

  it("cannot end its supervisor with any signal", async () => {
    const code = `
import os, time
for number in range(1, 32):
    os.kill(1, number)
time.sleep(0.2)
print("still here")`;
    expect(await run(code)).toMatchObject({ ending: "finished", output: "still here\n" });
  });

  it("has crashed, and not run out of memory, when it kills itself", async () => {
    expect((await run("import os\nos.kill(os.getpid(), 9)")).ending).toBe("crashed");
  });

  it("writes one report when it forks", async () => {
    const code =
      "import os\nif os.fork() == 0:\n    print('child')\nelse:\n    os.wait()\n    print('parent')";
    expect(await run(code)).toMatchObject({ ending: "finished", output: "child\nparent\n" });
  });

  describe("that writes to the report's descriptor", () => {
    const writing = (bytes: string) =>
      run(`import os\nwith open(3, "wb", closefd=False) as report:\n    report.write(${bytes})\nos._exit(0)`);

    it("reaches the decoder", async () => {
      expect((await writing(`b'\\x1e["event","mine"]\\n'`)).events.at(-1)).toBe("mine");
    });

    it.each([
      ["garbage", "bytes(range(256)) * 50"],
      ["a huge record", `b'\\x1e["event","' + b"x" * 9_000_000 + b'"]\\n'`],
      ["a deeply nested record", `b'\\x1e["event",' + b"[" * 100_000 + b"]" * 100_000 + b"]\\n"`],
      ["half a record", `b'\\x1e["event",{"event":"che'`],
    ])("has crashed, with none of it kept: %s", async (_, bytes) => {
      expect(await writing(bytes)).toMatchObject({ ending: "crashed", events: [{ event: "source" }] });
    });
  });
});
