#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { EXIT, SetupError } from "../app/exit.js";
import { StoreError } from "../store/errors.js";

const manifest: { version: string; description: string } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);
const program = new Command("dunder")
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError("Add --help to see how it is called.")
  .exitOverride();

/** `run` gets the arguments, and then the options. It returns false if what it examined did not pass. */
type Subcommand = { run(...args: unknown[]): unknown };

/** A subcommand's file in commands/ is loaded when it runs, so that `dunder grade` does not wait for discord.js. */
function subcommand(name: string, description: string, group?: Command): Command {
  return (group ?? program)
    .command(name)
    .description(description)
    .action(async (...args: unknown[]) => {
      const { run }: Subcommand = await import(`./commands/${group?.name() ?? name}.js`);
      if ((await run(...args)) === false) process.exitCode = EXIT.didNotPass;
    });
}

function discordId(given: string): string {
  // People also paste a mention, such as <@123>.
  const id = /^(?:<@!?)?(\d{1,20})>?$/.exec(given.trim())?.[1];
  if (id) return id;
  throw new InvalidArgumentError(
    "An id is a long number. Turn on Developer Mode in Discord's settings, right-click the member or the server, and copy the ID.",
  );
}

subcommand("backup", "write a consistent copy of the database, also while the bot runs").argument(
  "<file>",
  "the copy; it must not exist yet",
);
subcommand("check", "validate lessons and exercises by running all their code")
  .argument("[folder]", "a folder or one file; without it, the course and DUNDER_CONTENT")
  .option("--json", "print the result as JSON");
subcommand("doctor", "check all that the bot needs: Discord, Docker, the database and the content");
subcommand("draw", "draw the objects that a program leaves")
  .argument("<file>", "a Python program; - for standard input")
  .requiredOption("--out <png>", "where to write the picture");
subcommand("erase", "erase all that is stored about a member or a server, while the bot is stopped")
  .option(
    "--member <id>",
    "the member's Discord id; without --server, they are erased in every server",
    discordId,
  )
  .option("--server <id>", "the server's Discord id; without --member, the whole server is erased", discordId)
  .option("--yes", "do not ask for a confirmation");
subcommand("grade", "grade a submission, as the bot would")
  .argument("<exercise>", "an exercise's id, such as stack")
  .argument("<file>", "the code or the answer; - for standard input")
  .option("--json", "print the verdict as JSON");
const importing = program.command("import").description("convert another collection's exercises");
subcommand("exercism", "convert and validate the practice exercises of Exercism's Python track", importing)
  .argument("<checkout>", "a clone of https://github.com/exercism/python")
  .requiredOption("--out <folder>", "where the exercises go; name it in DUNDER_CONTENT");
subcommand("preview", "try the bot in a browser, without Discord");
subcommand("restore", "replace the database with a backup, while the bot is stopped")
  .argument("[file]", "the backup, or - for standard input; without it, the daily backups are listed")
  .option("--empty", "start afresh with an empty database; the old one and its backups are set aside");
subcommand("run", "run a program, as /run would")
  .argument("<file>", "a Python program; - for standard input")
  .option("--json", "print the result as JSON");
subcommand(
  "setup",
  "ask for the token, check Discord and Docker, add the bot to your server, and offer the web editor",
);
subcommand("start", "run the bot; without DISCORD_TOKEN, the preview");

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.wrongSetup;
  } else {
    console.error(error instanceof SetupError || error instanceof StoreError ? error.message : error);
    process.exitCode = EXIT.wrongSetup;
  }
}

// A bot that has stopped serving must exit, so that its supervisor can start another. A timer or a socket
// that a library has left open would keep it alive. This timer does not, and gives the last output time to be
// written.
if (process.argv[2] === "start") setTimeout(() => process.exit(), 100).unref();
