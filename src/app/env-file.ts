import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { decodeTextFile } from "../course/text-file.js";
import { SetupError } from "./exit.js";

const HEADING = "# Keep this file private: it holds the bot's token. .env.example lists the other settings.";

function withSetting(lines: string[], [name, value]: [string, string]): string[] {
  const setsIt = new RegExp(`^\\s*(?:export\\s+)?${name}\\s*[=:]`, "i");
  const at = lines.findIndex((line) => setsIt.test(line));
  const kept = lines.filter((line) => !setsIt.test(line));
  return kept.toSpliced(at === -1 ? kept.length : at, 0, `${name}=${value}`);
}

/** Puts settings in a .env file that only its owner can read, in UTF-8. The file's other lines stay. */
export function saveSettings(path: string, settings: Record<string, string>): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(
      `${path} is a folder, perhaps a Python virtual environment. Rename it, and try again.`,
    );
  const exists = existsSync(path);
  const target = exists ? realpathSync(path) : path;
  const partial = `${target}.partial`;
  try {
    const lines = exists ? decodeTextFile(readFileSync(target)).text.trimEnd().split("\n") : [HEADING];
    const kept = Object.entries(settings).reduce(withSetting, lines);
    // A new file has its mode from the start, so the token is never in one that others can read.
    rmSync(partial, { force: true });
    writeFileSync(partial, `${kept.join("\n")}\n`, { mode: 0o600, flag: "wx" });
    renameSync(partial, target);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      `${path} cannot be written (${code}). Run the set-up as the user who owns this folder.`,
    );
  }
}
