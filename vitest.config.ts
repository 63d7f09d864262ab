import { defineConfig } from "vitest/config";
import { SlowFirst } from "./test/support/slow-first.js";

// Otherwise Vite picks libraries' development builds, which are slower, and which the real bot never loads.
process.env.NODE_ENV = "production";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Most tests start real processes and containers. These bounds only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    // No test downloads pytest. The tests that need it in a container need a base that has it.
    env: { DUNDER_BUILD_NETWORK: "none" },
    // Many tests wait for timers and other processes, so two cores keep three workers busy.
    maxWorkers: 3,
    globalSetup: "test/support/parse-course-once.ts",
    // Each worker then imports discord.js once, and not for every file.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    // A larger young generation makes garbage collection rarer.
    execArgv: ["--min-semi-space-size=32", "--max-semi-space-size=64"],
    coverage: { include: ["src/**/*.ts"], reporter: ["text-summary", "html"] },
  },
});
