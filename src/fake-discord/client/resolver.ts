import { type Channel, type ChannelWorld, channelsOf } from "../channel.js";
import { FILE_SIZE_LIMIT, type FileHost, type Upload } from "../file-host.js";
import { NotPossibleError } from "../refusal.js";

/** A member, role or channel, or the id of one. */
export type Entity = { id: string } | string;

export function checkSize(upload: Upload): void {
  if (Buffer.byteLength(upload.data) > FILE_SIZE_LIMIT)
    throw new NotPossibleError(`${upload.name} is larger than the 10 MiB that can be uploaded.`);
}

/** Turns what a member picked or uploaded into ids, and collects the `resolved` data that goes with them. */
export class Resolver {
  readonly #resolved: Record<string, Record<string, object>> = {};

  constructor(
    private readonly world: ChannelWorld & { files: FileHost },
    private readonly channel: Channel,
    private readonly userId: string,
  ) {}

  get resolved(): object | undefined {
    return Object.keys(this.#resolved).length > 0 ? this.#resolved : undefined;
  }

  entity(given: unknown, kind: "user" | "role" | "channel", channelTypes?: number[]): string {
    const id = String(typeof given === "object" && given && "id" in given ? given.id : given);
    const { server } = this.channel;
    const user = kind === "user" && this.world.users.get(id);
    const role = kind === "role" && server?.roles.get(id);
    const channel = kind === "channel" && channelsOf(this.world, server).find((each) => each.id === id);
    if (user) {
      this.#add("users", id, user);
      const member = server?.members.get(id);
      const permissions = String(this.channel.permissionsOf(id));
      if (member) this.#add("members", id, { ...member.toJSON(), user: undefined, permissions });
    } else if (role) {
      this.#add("roles", id, role);
    } else if (channel && (!channelTypes?.length || channelTypes.includes(channel.type))) {
      this.#add("channels", id, {
        ...channel.toJSON(),
        permissions: String(channel.permissionsOf(this.userId)),
      });
    } else {
      throw new NotPossibleError(`${id} is not a ${kind} that can be picked here.`);
    }
    return id;
  }

  file(given: unknown): string {
    if (!isUpload(given)) throw new NotPossibleError("A file is needed here, with a name and data.");
    checkSize(given);
    const attachment = this.world.files.host(given, this.channel.id, true);
    this.#add("attachments", attachment.id, attachment);
    return attachment.id;
  }

  #add(kind: string, id: string, value: object): void {
    this.#resolved[kind] = { ...this.#resolved[kind], [id]: value };
  }
}

function isUpload(given: unknown): given is Upload {
  return typeof given === "object" && given !== null && "name" in given && "data" in given;
}
