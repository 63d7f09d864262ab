import type { RemoteFile } from "../../practice/types.js";
import { cut, inlineCode } from "../ui/text.js";
import { Refusal } from "./errors.js";

const FILE_HOSTS = ["https://cdn.discordapp.com", "https://media.discordapp.net"];
const TIMEOUT_MS = 10_000;

export type { RemoteFile };

/** Rejects with a `Refusal` that tells the member what to do. */
export type Download = (file: RemoteFile, maxBytes: number) => Promise<Buffer>;

async function readAtMost(url: string, maxBytes: number): Promise<Buffer | undefined> {
  const response = await fetch(url, { redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`HTTP ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Downloads attachments, from Discord's own file hosts or the origin of its API and nowhere else. */
export function createDownload(apiUrl: string): Download {
  const origins = [...FILE_HOSTS, new URL(apiUrl).origin];
  return async (file, maxBytes) => {
    const name = inlineCode(cut(file.name, 100));
    const tooLarge = (): Refusal =>
      new Refusal(
        `${name} is larger than ${maxBytes / 1024} KiB, the most I take. Send a smaller text file.`,
      );
    if (file.size > maxBytes) throw tooLarge();
    if (!URL.canParse(file.url) || !origins.includes(new URL(file.url).origin))
      throw new Refusal(`${name} is not stored on Discord, so I won't fetch it. Attach the file itself.`);
    const bytes = await readAtMost(file.url, maxBytes).catch(() => {
      throw new Refusal(`I couldn't download ${name} from Discord. Please send it again.`);
    });
    if (!bytes) throw tooLarge();
    return bytes;
  };
}
