import { formatCheckReport } from "../../app/doctor/check-report.js";
import { examine } from "../../app/doctor/doctor.js";
import { createCommandLogger } from "../../app/logger.js";
import { readSettings } from "../../app/settings.js";
import { engineCandidates } from "../../sandbox/docker/engine.js";
import { forTerminal } from "../terminal.js";

export async function run(): Promise<boolean> {
  const settings = readSettings();
  const candidates = engineCandidates(settings.dockerHost);
  let failed = 0;
  for await (const report of examine(settings, candidates, createCommandLogger(settings))) {
    console.log(forTerminal(formatCheckReport(report)));
    if (report.status === "failed") failed++;
  }
  console.log(
    failed === 0 ? "\nDunder is ready to start." : '\nFix what is marked ❌, then run "dunder doctor" again.',
  );
  return failed === 0;
}
