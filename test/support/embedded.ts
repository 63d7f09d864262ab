import { EmbeddedSandbox } from "../../src/sandbox/embedded/embedded-sandbox.js";
import type { Sandbox } from "../../src/sandbox/sandbox.js";

let embedded: EmbeddedSandbox | undefined;

/**
 * Embedded Python takes seconds to start, so the test files of one worker share it. Closing it does nothing: its
 * process ends with the worker. Code that changes Python itself needs an `EmbeddedSandbox` of its own.
 */
export const sharedEmbedded: Sandbox = {
  kind: "embedded",
  run(job, options) {
    embedded ??= new EmbeddedSandbox();
    return embedded.run(job, options);
  },
  close: async () => {},
};
