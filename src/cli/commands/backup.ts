import { resolve } from "node:path";
import { readSettings } from "../../app/settings.js";
import { backupDatabase } from "../../store/backup.js";

export function run(file: string): void {
  const target = resolve(file);
  const { bytes } = backupDatabase(readSettings().dataDir, target);
  console.log(`Wrote ${target} (${Math.ceil(bytes / 1024)} KiB).`);
}
