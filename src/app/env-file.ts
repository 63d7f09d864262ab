import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { decodeTextFile } from "../course/text-file.js";
import { SetupError } from "./exit.js";

const TOKEN_LINE = /^\s*(?:export\s+)?DISCORD_TOKEN\s*[=:]/i;
const HEADING = "# Keep this file private: it holds the bot's token. .env.example lists the other settings.";

/** Puts the token in a .env file that only its owner can read, in UTF-8. The file's other lines stay. */
export function saveToken(path: string, token: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(
      `${path} is a folder, perhaps a Python virtual environment. Rename it, and try again.`,
    );
  const exists = existsSync(path);
  const target = exists ? realpathSync(path) : path;
  const partial = `${target}.partial`;
  try {
    const lines = exists ? decodeTextFile(readFileSync(target)).text.trimEnd().split("\n") : [HEADING];
    const at = lines.findIndex((line) => TOKEN_LINE.test(line));
    const kept = lines.filter((line) => !TOKEN_LINE.test(line));
    kept.splice(at === -1 ? kept.length : at, 0, `DISCORD_TOKEN=${token}`);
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
