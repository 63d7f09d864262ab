import { Argument, Command, InvalidArgumentError } from "commander";
import { EXIT } from "../../src/app/exit.js";
import { engine } from "../support/sandbox.js";
import { boards } from "./boards.js";
import { burst, burstWithoutRoom } from "./burst.js";
import { editor } from "./editor.js";
import { formatFigure, type Row } from "./figures.js";
import { describeMachine } from "./machine.js";
import { members } from "./members.js";
import { memory } from "./memory.js";
import { quiet } from "./quiet.js";
import { slips } from "./slips.js";
import { rightAnswer, rightFile, wrongAnswer } from "./submission.js";
import { tick } from "./tick.js";
import { wholeClass } from "./whole-class.js";

const ROWS: Record<string, Row> = {
  class: wholeClass,
  slips,
  right: rightAnswer,
  wrong: wrongAnswer,
  file: rightFile,
  editor,
  burst,
  "small-burst": burstWithoutRoom,
  boards,
  members,
  tick,
  quiet,
  memory,
};

function parseScale(text: string): number {
  if (Number(text) >= 0.05) return Number(text);
  throw new InvalidArgumentError("Give a number from 0.05 up.");
}

const program = new Command("npm run bench --")
  .description("Measures a real bot process against its baselines. docs/performance.md has the method.")
  .addArgument(new Argument("[rows...]", "what to measure; without any, all").choices(Object.keys(ROWS)))
  .option("--scale <factor>", "multiplies the counts; the targets are meant for 1", parseScale, 1)
  .parse();
if (!engine || process.platform !== "linux") {
  program.error(
    "The benchmark needs Linux, python3 and Docker with its command. Start Docker, or set DOCKER_HOST.",
    {
      exitCode: EXIT.wrongSetup,
    },
  );
}

console.log(describeMachine());
for (const [name, row] of Object.entries(ROWS)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue;
  console.log(`\n${name}`);
  for (const figure of await row(program.opts().scale)) {
    console.log(formatFigure(figure));
    if (figure.target?.holds === false) process.exitCode = EXIT.didNotPass;
  }
}
