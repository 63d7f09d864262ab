import { randomBytes } from "node:crypto";
import { extname } from "node:path";
import type { APIAttachment } from "discord-api-types/v10";
import type { Platform } from "./platform.js";

export const FILE_SIZE_LIMIT = 10 * 1024 * 1024;

const DAY_SECONDS = 24 * 60 * 60;
const CONTENT_TYPES: Record<string, string> = {
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".txt": "text/plain; charset=utf-8",
  ".py": "text/x-python; charset=utf-8",
  ".md": "text/markdown; charset=utf-8",
  ".json": "application/json; charset=utf-8",
};

export interface Upload {
  name: string;
  data: string | Uint8Array;
}

/** The fake of Discord's file hosts. */
export class FileHost {
  readonly #files = new Map<string, Buffer>();

  constructor(private readonly platform: Platform) {}

  host(upload: Upload, channelId: string, ephemeral: boolean): APIAttachment {
    const id = this.platform.nextId();
    const data = Buffer.from(upload.data);
    const filename = upload.name.replaceAll(" ", "_").replace(/[^\w.-]/g, "") || "unknown";
    const issued = Math.floor(this.platform.now() / 1000);
    const signature = `ex=${(issued + DAY_SECONDS).toString(16)}&is=${issued.toString(16)}&hm=${randomBytes(16).toString("hex")}`;
    const folder = ephemeral ? "ephemeral-attachments" : "attachments";
    const url = `${this.platform.origin}/${folder}/${channelId}/${id}/${filename}?${signature}`;
    this.put(url, data);
    const content_type = CONTENT_TYPES[extname(filename).toLowerCase()];
    return { id, filename, size: data.length, url, proxy_url: url, content_type, ephemeral };
  }

  put(url: string, data: Buffer): void {
    this.#files.set(url, data);
  }

  /** Only ephemeral files expire. Discord gives the others a new address whenever it sends their message. */
  hasExpired({ pathname, searchParams }: URL): boolean {
    const expiry = Number.parseInt(searchParams.get("ex") ?? "0", 16) * 1000;
    return pathname.startsWith("/ephemeral-") && this.platform.now() > expiry;
  }

  /** Returns undefined unless the address is complete, with its signature. */
  read(url: string): Buffer | undefined {
    return this.#files.get(url);
  }
}
