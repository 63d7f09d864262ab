import { DefaultUserAgent } from "discord.js";
import { request } from "undici";
import type { RemoteFile } from "../../practice/types.js";
import { cut, inlineCode } from "../ui/text.js";
import { Refusal } from "./errors.js";

const FILE_HOSTS = ["https://cdn.discordapp.com", "https://media.discordapp.net"];
const TIMEOUT_MS = 10_000;

export type { RemoteFile };

/** Rejects with a `Refusal` that tells the member what to do. */
export type Download = (file: RemoteFile, maxBytes: number) => Promise<Buffer>;

/** `request` is what discord.js uses too. It is quicker than `fetch`, and follows no redirect. */
async function readAtMost(url: string, maxBytes: number): Promise<Buffer | undefined> {
  const { statusCode, body } = await request(url, {
    headers: { "User-Agent": DefaultUserAgent },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (statusCode !== 200) {
    await body.dump();
    throw new Error(`HTTP ${statusCode}`);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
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
