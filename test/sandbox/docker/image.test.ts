import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { createCommandLogger } from "../../../src/app/logger.js";
import { findEngine } from "../../../src/sandbox/docker/engine.js";
import { ensureImage, imageName } from "../../../src/sandbox/docker/image.js";
import { startEngineProxy } from "../../support/engine-proxy.js";
import {
  lacksDocker,
  openDockerSandbox,
  PATIENTLY,
  pythonImage,
  requireEngine,
  runProgram,
} from "../../support/sandbox.js";

function recordingLogger() {
  const lines: string[] = [];
  return { lines, logger: createCommandLogger({ logLevel: "info" }, { write: (line) => lines.push(line) }) };
}

const untag = (name: string) => requireEngine().docker.getImage(name).remove({ force: true, noprune: true });

/** A registry whose one image, `empty`, holds no file. */
async function startRegistry(): Promise<string> {
  const digest = (bytes: Buffer) => `sha256:${createHash("sha256").update(bytes).digest("hex")}`;
  const json = (value: unknown) => Buffer.from(JSON.stringify(value));
  const entry = (type: string, bytes: Buffer) => ({
    mediaType: `application/vnd.docker.${type}`,
    size: bytes.length,
    digest: digest(bytes),
  });
  const tar = Buffer.alloc(1024);
  const layer = gzipSync(tar);
  const { Arch } = await requireEngine().docker.version();
  const config = json({
    os: "linux",
    architecture: Arch,
    config: {},
    rootfs: { type: "layers", diff_ids: [digest(tar)] },
  });
  const mediaType = "application/vnd.docker.distribution.manifest.v2+json";
  const manifest = json({
    schemaVersion: 2,
    mediaType,
    config: entry("container.image.v1+json", config),
    layers: [entry("image.rootfs.diff.tar.gzip", layer)],
  });
  const files = new Map([
    ["/v2/", json({})],
    ["/v2/empty/manifests/latest", manifest],
    [`/v2/empty/manifests/${digest(manifest)}`, manifest],
    ...[config, layer].map((blob) => [`/v2/empty/blobs/${digest(blob)}`, blob] as const),
  ]);
  const server = createServer(({ url = "" }, response) => {
    const missing = json({ errors: [{ code: "MANIFEST_UNKNOWN", message: "manifest unknown" }] });
    const body = files.get(url) ?? missing;
    const type = body === manifest ? mediaType : "application/json";
    response
      .writeHead(body === missing ? 404 : 200, { "Content-Type": type, "Content-Length": body.length })
      .end(body);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

describe.skipIf(lacksDocker("the sandbox image"))("the sandbox image", () => {
  it("builds itself once, and again when it is deleted under a running bot", async () => {
    await (await openDockerSandbox()).close();
    const repo = `dunder-test-${randomUUID()}`;
    await requireEngine().docker.getImage(pythonImage).tag({ repo });
    onTestFinished(() => untag(repo).then(() => untag(imageName(repo))));
    const { lines, logger } = recordingLogger();
    const builds = () => lines.filter((line) => line.startsWith(`Building the sandbox image on ${repo}.`));

    await (await openDockerSandbox({ pythonImage: repo, logger })).close();
    const sandbox = await openDockerSandbox({ pythonImage: repo, logger });
    onTestFinished(() => sandbox.close());
    expect(builds()).toHaveLength(1);
    expect((await runProgram(sandbox, "print(1)")).output).toBe("1\n");

    await untag(imageName(repo));
    await expect.poll(() => runProgram(sandbox, "print(2)"), PATIENTLY).toMatchObject({ output: "2\n" });
    expect(builds()).toHaveLength(2);
  });

  it("builds with BuildKit when the engine refuses its legacy builder", async () => {
    const proxy = await startEngineProxy(/^POST \S+\/build\?(?!\S*version=2)/);
    onTestFinished(() => proxy.remove());
    const repo = `dunder-test-${randomUUID()}`;
    // BuildKit has no use for the other builder's cache. On this base, the standard library is compiled already.
    const { docker } = requireEngine();
    const Image = await ensureImage(docker, pythonImage, recordingLogger().logger);
    const container = await docker.createContainer({ Image });
    await container.commit({ repo, changes: "USER root" }).finally(() => container.remove());
    onTestFinished(() => untag(repo).then(() => untag(imageName(repo))));
    const sandbox = await openDockerSandbox({ pythonImage: repo }, await findEngine([proxy.candidate]));
    onTestFinished(() => sandbox.close());
    expect((await runProgram(sandbox, "print(1)")).output).toBe("1\n");
    const { Comment } = await requireEngine().docker.getImage(imageName(repo)).inspect();
    expect(Comment).toContain("buildkit");
  });

  // Elsewhere the engine lives in a virtual machine, whose loopback is not the test's.
  describe.runIf(process.platform === "linux")("on a base that the engine lacks", () => {
    it("downloads it, and says what a base without Python needs", async () => {
      const base = `${await startRegistry()}/empty`;
      const { lines, logger } = recordingLogger();
      const error = await openDockerSandbox({ pythonImage: base, logger }).catch((error: Error) => error);
      await untag(base);
      expect(lines[0]).toContain(`Downloading ${base}.`);
      expect(error).toMatchObject({
        message: expect.stringMatching(
          /^The sandbox image could not be built on .*\/bin\/sh.*python3, 3.11 or later\.$/,
        ),
      });
    });

    it("says why it could not be downloaded", async () => {
      await expect(openDockerSandbox({ pythonImage: `${await startRegistry()}/absent:1` })).rejects.toThrow(
        /^The base image \S+absent:1 could not be downloaded \(.*(not found|unknown).*\); check .*DUNDER_PYTHON_IMAGE/,
      );
    });
  });
});
