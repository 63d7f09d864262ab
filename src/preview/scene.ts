import { ChannelType } from "discord-api-types/v10";
import { type Channel, FakeDiscord, type Member, type Server } from "../fake-discord/index.js";
import type { ChannelState, Person, State } from "./protocol.js";

/** Older messages stay in the channel, but are neither shown nor saved. */
export const SHOWN_MESSAGES = 100;

/** The preview's server: its channels, its people and its clock. */
export class Scene {
  readonly server: Server;
  readonly people: Member[];
  /** The made-up members of the sample group. A preview saved by release 1.0.0 has none. */
  readonly sampleMembers: Member[] = [];
  readonly #moderator: Member;

  static async open(): Promise<Scene> {
    const clock = { aheadMs: 0, now: (): number => Date.now() + clock.aheadMs };
    return new Scene(await FakeDiscord.start({ now: clock.now }), clock);
  }

  private constructor(
    readonly discord: FakeDiscord,
    readonly clock: { aheadMs: number; now(): number },
  ) {
    this.server = discord.addServer("Study group", { channels: ["study", "daily", "leaderboard"] });
    this.server.grantBot("ManageRoles");
    const roles = [this.server.addRole("Learners", { mentionable: true, belowBot: true })];
    this.server.addRole("Graduate", { belowBot: true });
    const staff = [this.server.addRole("Moderators", { permissions: ["ManageRoles"] })];
    this.#moderator = this.server.join("mia", { nickname: "Mia", moderator: true, roles: staff });
    this.people = [
      this.server.join("ada", { nickname: "Ada", roles }),
      this.server.join("ben", { nickname: "Ben", roles }),
      this.#moderator,
    ];
  }

  /** Without an id: the first member. */
  person(id: string | null): Member | undefined {
    return this.people.find((person) => person.id === (id ?? person.id));
  }

  /** Each thread follows its channel, and the DM comes last. */
  channelsOf(person: Member): Channel[] {
    const channels = this.server.channels.filter(({ parent }) => !parent);
    return [...channels.flatMap((channel) => [channel, ...channel.threads]), person.dm];
  }

  seenBy(person: Member): Omit<State, "sandbox" | "content" | "startId"> {
    return {
      me: this.#describe(person),
      people: [...this.people, this.server.bot, ...this.sampleMembers].map((each) => this.#describe(each)),
      roles: [...this.server.roles.values()].map(({ id, name }) => ({ id, name })),
      channels: this.channelsOf(person).map(
        (channel): ChannelState => ({
          id: channel.id,
          name: channel.name,
          kind: channel.type === ChannelType.DM ? "dm" : channel.parent ? "thread" : "text",
          parentId: channel.parent?.id,
          messages: person.sees(channel).slice(-SHOWN_MESSAGES),
        }),
      ),
      commands: { server: person.commands(), dm: person.commands(person.dm) },
      aheadMs: this.clock.aheadMs,
      isSample: this.sampleMembers.length > 0,
    };
  }

  #describe(person: Member): Person {
    const name = person.nickname ?? person.user.username;
    return {
      id: person.id,
      name,
      role: this.#roleOf(person),
      serverRoles: person.roles.map((role) => role.name),
    };
  }

  #roleOf(person: Member): Person["role"] {
    if (person.user.bot) return "bot";
    if (person === this.#moderator) return "moderator";
    return this.people.includes(person) ? "member" : "sample";
  }
}
