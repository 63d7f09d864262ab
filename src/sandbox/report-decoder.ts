import type { Ending } from "./sandbox.js";

const REPORT_BOUNDS = { bytes: 4 * 1024 * 1024, events: 10_000, depth: 200 };

const REPORTABLE_ENDINGS: readonly Ending[] = ["finished", "memory", "output", "crashed"];
const RECORD_START = 0x1e;
const RECORD_END = 0x0a;

/** Counts brackets before parsing, so that nothing too deep to walk by recursion is ever built. */
function isDeeperThan(json: string, limit: number): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') inString = !inString;
    else if (inString) index += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > limit) return true;
  }
  return false;
}

/**
 * Reads one job's report, which members' code can write to. It never throws: whatever is no report, or
 * passes a bound, ends it as "crashed". The format is described in harness/runtime/wire.py.
 */
export class ReportDecoder {
  readonly events: unknown[] = [];
  /** The harness has received the job. */
  started = false;
  /** The harness waits for a reply. */
  hasAsked = false;
  /** Once set, the rest is ignored. */
  ending?: Ending;
  /** The report could not be read, so the decoder chose the ending. */
  malformed = false;
  /** One buffer that doubles: a list of chunks would cost a hundred times a report sent byte by byte. */
  private line = Buffer.alloc(0);
  private lineLength = 0;
  private bytes = 0;

  constructor(private readonly bounds = REPORT_BOUNDS) {}

  push(chunk: Buffer): void {
    let rest = chunk.subarray(0, Math.max(0, this.bounds.bytes - this.bytes));
    this.bytes += chunk.length;
    while (!this.ending && rest.length > 0) {
      const end = rest.indexOf(RECORD_END);
      this.extendLine(end === -1 ? rest : rest.subarray(0, end));
      if (end === -1) break;
      const line = this.line.subarray(0, this.lineLength);
      this.lineLength = 0;
      rest = rest.subarray(end + 1);
      if (!this.accept(this.parse(line))) this.giveUp();
    }
    if (!this.ending && this.bytes > this.bounds.bytes) this.giveUp();
  }

  private extendLine(bytes: Buffer): void {
    const length = this.lineLength + bytes.length;
    if (length > this.line.length) this.line = Buffer.concat([this.line], 2 * length);
    bytes.copy(this.line, this.lineLength);
    this.lineLength = length;
  }

  private parse(line: Buffer): unknown {
    const start = line.lastIndexOf(RECORD_START);
    const json = line.toString("utf8", start + 1);
    if (start === -1 || isDeeperThan(json, this.bounds.depth)) return undefined;
    try {
      return JSON.parse(json);
    } catch {
      return undefined;
    }
  }

  private accept(record: unknown): boolean {
    if (!Array.isArray(record)) return false;
    const [kind, value]: unknown[] = record;
    if (kind === "start") {
      this.started = true;
      return true;
    }
    if (kind === "ask") {
      this.hasAsked = true;
      return true;
    }
    if (kind === "event" && record.length === 2 && this.events.length < this.bounds.events) {
      this.events.push(value);
      return true;
    }
    if (kind === "end") this.ending = REPORTABLE_ENDINGS.find((ending) => ending === value);
    return this.ending !== undefined;
  }

  private giveUp(): void {
    this.ending = "crashed";
    this.malformed = true;
  }
}
