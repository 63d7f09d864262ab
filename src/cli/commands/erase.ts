import { SetupError } from "../../app/exit.js";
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

export async function run(options: Options): Promise<boolean> {
  const { target, name } = targetOf(options);
  const { dataDir } = readSettings();
  requireDatabase(dataDir);
  const store = openStore(dataDir);
  try {
    const rows = store.erasure.countRows(target);
    console.log(`The database has ${rows} ${rows === 1 ? "row" : "rows"} about ${name}.`);
    if (rows === 0 || !(options.yes || (await isConfirmed()))) {
      console.log("Nothing was erased.");
      return false;
    }
    await store.erasure.erase(target);
    console.log(
      "Erased. Backups that were made before now still hold the data; docs/privacy.md says for how long.",
    );
    return true;
  } finally {
    store.close();
  }
}
