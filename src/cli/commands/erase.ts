import { type Command, InvalidArgumentError } from "commander";
import { EXIT, SetupError } from "../../app/exit.js";
import { readSettings } from "../../app/settings.js";
import { requireDatabase } from "../../store/database-file.js";
import type { ErasureTarget } from "../../store/erasure.js";
import { openStore } from "../../store/store.js";
import { ask, hasTerminal } from "../prompt.js";

interface Options {
  member?: string;
  server?: string;
  yes?: boolean;
}

function discordId(given: string): string {
  // People also paste a mention, such as <@123>.
  const id = /^(?:<@!?)?(\d{1,20})>?$/.exec(given.trim())?.[1];
  if (id) return id;
  throw new InvalidArgumentError(
    "An id is a long number. Turn on Developer Mode in Discord's settings, right-click the member or the server, and copy the ID.",
  );
}

function targetOf({ member, server }: Options): { target: ErasureTarget; name: string } {
  if (member) {
    const name = `member ${member} in ${server ? `server ${server}` : "any server"}`;
    return { target: { userId: member, serverId: server }, name };
  }
  if (server) return { target: { serverId: server }, name: `server ${server} and its members` };
  throw new SetupError("Say what to erase: --member ID, --server ID, or both for a member in one server.");
}

async function isConfirmed(): Promise<boolean> {
  if (!hasTerminal())
    throw new SetupError("Nothing was erased. To erase them, repeat the command with --yes.");
  return (await ask('Erasing cannot be undone. Type "yes" to erase them: ')).toLowerCase() === "yes";
}

async function erase(options: Options): Promise<void> {
  const { target, name } = targetOf(options);
  const { dataDir } = readSettings();
  requireDatabase(dataDir);
  const store = openStore(dataDir);
  try {
    const rows = store.erasure.countRows(target);
    console.log(`The database has ${rows} ${rows === 1 ? "row" : "rows"} about ${name}.`);
    if (rows > 0 && (options.yes || (await isConfirmed()))) {
      await store.erasure.erase(target);
      console.log(
        "Erased. Backups that were made before now still hold the data; docs/privacy.md says for how long.",
      );
    } else {
      console.log("Nothing was erased.");
      process.exitCode = EXIT.didNotPass;
    }
  } finally {
    store.close();
  }
}

export function register(program: Command): void {
  program
    .command("erase")
    .description("erase all that is stored about a member or a server, while the bot is stopped")
    .option(
      "--member <id>",
      "the member's Discord id; without --server, they are erased in every server",
      discordId,
    )
    .option(
      "--server <id>",
      "the server's Discord id; without --member, the whole server is erased",
      discordId,
    )
    .option("--yes", "do not ask for a confirmation")
    .action(erase);
}
