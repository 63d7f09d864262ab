import { EventEmitter } from "node:events";
import type { Writable } from "node:stream";
import { LIMITS } from "./limits.js";
import { PrintedOutput } from "./printed-output.js";
import { ReportDecoder } from "./report-decoder.js";
import type { Ending, Job, JobResult, RunOptions } from "./sandbox.js";

/** The container's own deadline comes this much after ours, and matters only when the bot is dead. */
const DEADLINE_GRACE_SECONDS = 3;
const START_TIMEOUT_MS = 90_000;
/** Asks a container's supervisor to stop the job. */
const STOP = "\0";

export interface InterpreterResult extends Omit<JobResult, "ending"> {
  /** "not-started": none of the code ran. "vanished": the streams closed without an ending. */
  ending: Ending | "not-started" | "vanished";
}

const JOB_LIMITS = {
  outputKept: LIMITS.outputKeptBytes,
  outputKill: LIMITS.outputKillBytes,
  deadlineSeconds: LIMITS.seconds + DEADLINE_GRACE_SECONDS,
};

/**
 * Our end of the wire to one harness (harness/runtime/wire.py). Whoever owns the container or process
 * emits what arrives from it.
 */
export class Interpreter extends EventEmitter<{ report: [Buffer]; output: [Buffer]; close: [] }> {
  closed = false;
  /** The line with which the harness said that it is ready. No member's code had run, so it can be trusted. */
  greeting = "";

  /** One that is used again must bring each job to its end, even if the caller has all that it needs. */
  constructor(
    private readonly input: Writable,
    private readonly isUsedAgain = false,
  ) {
    super();
    this.once("close", () => {
      this.closed = true;
    });
    // A broken pipe is followed by "close", which is where it is handled.
    input.on("error", () => {});
  }

  /** Rejects with the last line that Python printed, if it ends first. No member's code has run by then. */
  ready(): Promise<void> {
    const output = new PrintedOutput();
    return new Promise((resolve, reject) => {
      const finishStart = (failure?: string) => {
        clearTimeout(timer);
        stopListening();
        if (!failure) return resolve();
        const lastLine = output.text.trim().split("\n").at(-1)?.slice(0, 300);
        reject(new Error(lastLine ? `Python ${failure}: ${lastLine}` : `Python ${failure}`));
      };
      const timer = setTimeout(finishStart, START_TIMEOUT_MS, "did not start in time");
      const stopListening = this.listen({
        report: (chunk) => {
          this.greeting += chunk.toString();
          if (this.greeting.endsWith("\n")) finishStart();
        },
        output: (chunk) => output.push(chunk),
        close: () => finishStart("ended while starting"),
      });
    });
  }

  /** Answers as soon as the report and the output are whole, without waiting for Python to exit. */
  run(job: Job, { isSettled, reply }: RunOptions): Promise<InterpreterResult> {
    const report = new ReportDecoder();
    const output = new PrintedOutput();
    return new Promise((resolve) => {
      const finish = (ending: InterpreterResult["ending"]) => {
        clearTimeout(timer);
        stopListening();
        resolve({ ending, events: report.events, output: output.text, outputCut: output.cut });
      };
      const finishIfWhole = () => {
        if (output.flooded) finish("output");
        else if (report.ending && (output.complete || report.malformed)) finish(report.ending);
      };
      const interrupt = (ending: InterpreterResult["ending"]) =>
        finish(report.ending ?? (report.started ? ending : "not-started"));
      // One more turn of the loop reads what arrived in time while this process was busy.
      const timer = setTimeout(() => setImmediate(interrupt, "timeout"), LIMITS.seconds * 1000);
      const stopListening = this.listen({
        report: (chunk) => {
          const [known, hadAsked] = [report.events.length, report.hasAsked];
          report.push(chunk);
          if (report.ending) return finishIfWhole();
          if (report.hasAsked && !hadAsked) {
            const replied = reply?.(report.events);
            if (replied !== undefined || this.isUsedAgain) this.send(replied ?? null);
            else finish("finished");
          } else if (!this.isUsedAgain && report.events.length > known && isSettled?.(report.events))
            finish("finished");
        },
        output: (chunk) => {
          output.push(chunk);
          finishIfWhole();
        },
        close: () => interrupt("vanished"),
      });
      if (this.closed) finish("not-started");
      else this.send({ ...job, ...JOB_LIMITS });
    });
  }

  /** Has a container's supervisor kill what the job left running. */
  stop(): void {
    if (!this.closed) this.input.write(STOP);
  }

  private send(message: unknown): void {
    this.input.write(`${JSON.stringify(message)}\n`);
  }

  private listen(on: { report(chunk: Buffer): void; output(chunk: Buffer): void; close(): void }) {
    this.on("report", on.report).on("output", on.output).on("close", on.close);
    return () => this.off("report", on.report).off("output", on.output).off("close", on.close);
  }
}
