import { setFlagsFromString } from "node:v8";
import { composeService, setupCommand } from "../../app/compose.js";
import { SetupError } from "../../app/exit.js";
import { readSettings } from "../../app/settings.js";
import { stopSignal } from "../../app/stop-signal.js";

export async function run(): Promise<void> {
  const settings = readSettings();
  if (settings.token) {
    const signal = stopSignal();
    keepHeapSmall();
    const { serveDiscord } = await import("../../app/serve-discord.js");
    return serveDiscord(settings, settings.token, signal);
  }
  // Nobody could open a preview inside the container.
  if (composeService())
    throw new SetupError(`DISCORD_TOKEN is not set. Run "${setupCommand()}", then "docker compose up -d".`);
  console.log(
    "DISCORD_TOKEN is not set, so this starts the preview. To put Dunder in your server, see docs/setup.md.",
  );
  const { runPreview } = await import("../../preview/run-preview.js");
  await runPreview(settings);
}

/**
 * By default, V8 sizes its heap by the machine's memory, and lets it grow to several times what the bot needs.
 * These two flags are read at each garbage collection, so they work in a running process, unlike the heap's
 * limits. They must be set before the bot is imported, because the imports would already grow the heap.
 */
function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=30");
}
