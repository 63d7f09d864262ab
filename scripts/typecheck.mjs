// Runs every type checker, even after one has failed, so that one run shows all errors.
import { spawnSync } from "node:child_process";

const checks = [
  "tsc --noEmit",
  "tsc -p src/preview/page",
  "tsc -p src/web/page",
  "tsc -p scripts",
  "mypy --config-file harness/pyproject.toml harness scripts/mutation",
];
const failed = checks.filter((command) => spawnSync(command, { shell: true, stdio: "inherit" }).status !== 0);
process.exitCode = failed.length === 0 ? 0 : 1;
