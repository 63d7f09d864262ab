import type { Channel } from "./channel.js";
import { CommandRegistry } from "./command-registry.js";
import { FileHost } from "./file-host.js";
import { Gateway } from "./gateway.js";
import type { Interaction } from "./interaction.js";
import { MessageStore } from "./message-store.js";
import { Platform } from "./platform.js";
import { refuse } from "./refusal.js";
import type { Server } from "./server.js";

/**
 * All the state of one fake Discord. Servers, channels and members each declare the part of it that they
 * use, so that none of them imports this file.
 */
export class World extends Platform {
  readonly servers = new Map<string, Server>();
  readonly channels = new Map<string, Channel>();
  /** The key is the interaction's token. */
  readonly interactions = new Map<string, Interaction>();
  readonly closedDms = new Set<string>();
  readonly commands = new CommandRegistry(this);
  readonly files = new FileHost(this);
  readonly messages = new MessageStore(this, this.files, this.channels);
  readonly gateway = new Gateway(this, () => this.serversWithBot());

  serversWithBot(): Server[] {
    return [...this.servers.values()].filter((server) => server.hasBot);
  }

  serverWithBot(serverId: string): Server {
    return this.serversWithBot().find(({ id }) => id === serverId) ?? refuse("unknownGuild");
  }

  /** The likeliest reasons why the bot did not answer, for the end of a timeout's message. */
  explainSilence(): string {
    const refused = this.refusals.slice(-5).map(({ request, reason }) => `\nRefused ${request}: ${reason}`);
    return `${this.gateway.isConnected ? "" : "\nThe bot is not connected."}${refused.join("")}`;
  }
}
