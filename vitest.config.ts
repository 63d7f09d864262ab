import { defineConfig } from "vitest/config";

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
    // Each worker then imports discord.js and parses the course once, and not for every file.
    isolate: false,
    coverage: { include: ["src/**/*.ts"], reporter: ["text-summary", "html"] },
  },
});
