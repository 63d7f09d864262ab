import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { SetupError } from "../app/exit.js";
import { decodeSubmission, MAX_FILE_BYTES } from "../grading/submission-file.js";
import { forTerminal } from "./terminal.js";

/** Reads a file, or standard input for "-". Rejects with `UnusableSubmissionError` when it holds no code. */
export async function readSubmission(path: string): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_FILE_BYTES) break;
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause =
      code === "ENOENT" ? "does not exist" : code === "EISDIR" ? "is a folder" : `cannot be read (${code})`;
    throw new SetupError(`${path} ${cause}. Name a file of code, or - for standard input.`);
  }
  const name = path === "-" ? "standard input" : basename(path);
  const { code, repairs } = decodeSubmission(name, Buffer.concat(chunks));
  for (const { message } of repairs) console.error(forTerminal(message));
  return code;
}
