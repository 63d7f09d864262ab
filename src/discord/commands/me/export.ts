import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type { MemberStudy } from "../../../practice/member-study.js";
import type { Action } from "../../framework/feature.js";
import { defer, followUp, respond } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { type Subcommand, subcommand } from "../../framework/subcommands.js";
import { type AttachedFile, LARGEST_FILE, notice, textFile } from "../../ui/message.js";

const FILE_NAME = "dunder-export.json";

/** Undefined as soon as the text is longer than `limit` bytes. */
function joinIfShort(pieces: Iterable<string>, limit: number): string | undefined {
  let text = "";
  let bytes = 0;
  for (const piece of pieces) {
    bytes += Buffer.byteLength(piece);
    if (bytes > limit) return undefined;
    text += piece;
  }
  return text;
}

/** One gzip file, or its numbered parts if it is larger than `limit`. */
async function* gzipFiles(pieces: Iterable<string>, limit: number): AsyncGenerator<AttachedFile> {
  // An error also destroys the gzip stream, so the loop below rejects with it.
  const compressed: AsyncIterable<Buffer> = pipeline(Readable.from(pieces), createGzip(), () => {});
  const partName = (number: number): string => `${FILE_NAME}.gz.${String(number).padStart(3, "0")}`;
  let chunks: Buffer[] = [];
  let bytes = 0;
  let partsSent = 0;
  for await (const chunk of compressed) {
    if (bytes + chunk.length > limit) {
      yield { name: partName(++partsSent), attachment: Buffer.concat(chunks) };
      chunks = [];
      bytes = 0;
    }
    chunks.push(chunk);
    bytes += chunk.length;
  }
  yield {
    name: partsSent > 0 ? partName(partsSent + 1) : `${FILE_NAME}.gz`,
    attachment: Buffer.concat(chunks),
  };
}

export function exportSubcommand(study: MemberStudy): Subcommand {
  async function send(action: Action): Promise<void> {
    // A file can take longer to upload than Discord waits for an answer.
    await defer(action);
    const pieces = () => study.members.exportText(memberOf(action));
    const limit = Math.min(action.attachmentSizeLimit, LARGEST_FILE);
    const introduction = notice("📦 This is everything that I keep about you in this server.");
    const text = joinIfShort(pieces(), limit);
    if (text !== undefined) return respond(action, { ...introduction, files: [textFile(FILE_NAME, text)] });
    let count = 0;
    for await (const file of gzipFiles(pieces(), limit)) {
      if (count++ === 0) await respond(action, { ...introduction, files: [file] });
      else await followUp(action, { files: [file] });
    }
    if (count > 1)
      await followUp(
        action,
        notice(
          `That was all ${count} parts of one compressed file. Save them in one folder and open the first with 7-Zip, or run \`cat ${FILE_NAME}.gz.* | gunzip > ${FILE_NAME}\`.`,
        ),
      );
  }

  return {
    definition: subcommand("export", "Download everything that is kept about you here"),
    run: send,
    buttons: { "me-export": send },
  };
}
