import { randomUUID } from "node:crypto";
import {
  GatewayCloseCodes as Close,
  GatewayDispatchEvents as Event,
  type GatewayIdentifyData,
  type GatewayResumeData,
  type GatewaySendPayload,
  GatewayIntentBits as Intent,
  GatewayOpcodes as Op,
} from "discord-api-types/v10";
import type { WebSocket } from "ws";
import type { Guild } from "./guild.js";
import type { Platform } from "./platform.js";

const HEARTBEAT_MS = 41_250;
const KEPT_FOR_RESUME = 1000;
const INVALID_SESSION = JSON.stringify({ op: Op.InvalidSession, d: false });
const PRIVILEGED = Intent.GuildMembers | Intent.GuildPresences | Intent.MessageContent;

interface Session {
  id: string;
  intents: number;
  sequence: number;
  sent: { sequence: number; frame: string }[];
  socket?: WebSocket;
}

/** Discord's WebSocket side: logging in, events, and resuming with the events that were missed. */
export class Gateway {
  /** How often the bot has tried to log in, with a right token or a wrong one. */
  identifies = 0;
  resumes = 0;
  /** How often the bot has asked for a WebSocket, whether or not it got one. */
  upgrades = 0;
  readonly #sessions = new Set<Session>();
  readonly #platform: Platform;
  readonly #guilds: () => Guild[];
  #refusedUpgrades = { status: 503, left: 0 };
  #invalidSessionsLeft = 0;

  /** `guilds` returns the servers that the bot is in. */
  constructor(platform: Platform, guilds: () => Guild[]) {
    this.#guilds = guilds;
    this.#platform = platform;
  }

  get url(): string {
    return `${this.#platform.origin.replace("http", "ws")}/gateway`;
  }

  get isConnected(): boolean {
    return [...this.#sessions].some((session) => session.socket);
  }

  /** Answers the next requests for a WebSocket with an HTTP error. `times` may be Infinity, and 0 ends it. */
  refuseUpgrades({ status = 503, times = 1 } = {}): void {
    this.#refusedUpgrades = { status, left: times };
  }

  /** Answers the next logins with Invalid Session. `times` may be Infinity, and 0 ends it. */
  invalidateLogins({ times = 1 } = {}): void {
    this.#invalidSessionsLeft = times;
  }

  /** Counts a request for a WebSocket, and returns the HTTP status if it is to be refused. */
  receiveUpgrade(): number | undefined {
    this.upgrades += 1;
    this.#platform.changed.notify();
    return this.#refusedUpgrades.left-- > 0 ? this.#refusedUpgrades.status : undefined;
  }

  accept(socket: WebSocket): void {
    socket.on("error", () => socket.terminate());
    socket.on("message", (data) => {
      try {
        this.#receive(socket, JSON.parse(String(data)));
      } catch {
        this.#refuse(socket, Close.DecodeError, "Error while decoding payload.");
      }
    });
    socket.on("close", (code) => {
      const session = this.#sessionOf(socket);
      if (!session) return;
      session.socket = undefined;
      if (code === 1000 || code === 1001) this.#sessions.delete(session);
      this.#platform.changed.notify();
    });
    socket.send(JSON.stringify({ op: Op.Hello, d: { heartbeat_interval: HEARTBEAT_MS } }));
  }

  dispatch(event: Event, data: object): void {
    for (const session of this.#sessions)
      if (event === Event.InteractionCreate || session.intents & Intent.Guilds)
        this.#send(session, event, data);
  }

  /** Cuts the connection. The bot can resume, and gets what it missed, unless `resumable` is false. */
  drop({ resumable = true } = {}): void {
    for (const session of this.#sessions) {
      session.socket?.terminate();
      session.socket = undefined;
    }
    if (!resumable) this.#sessions.clear();
    this.#platform.changed.notify();
  }

  #receive(socket: WebSocket, payload: GatewaySendPayload): void {
    const session = this.#sessionOf(socket);
    if (payload.op === Op.Heartbeat) socket.send(JSON.stringify({ op: Op.HeartbeatAck }));
    else if (payload.op === Op.Identify && session)
      this.#refuse(socket, Close.AlreadyAuthenticated, "Already authenticated.");
    else if (payload.op === Op.Identify) this.#identify(socket, payload.d);
    else if (payload.op === Op.Resume) this.#resume(socket, payload.d);
    else if (!session) this.#refuse(socket, Close.NotAuthenticated, "Not authenticated.");
    else if (payload.op !== Op.PresenceUpdate) this.#refuse(socket, Close.UnknownOpcode, "Unknown opcode.");
    this.#platform.changed.notify();
  }

  #identify(socket: WebSocket, { token, intents }: GatewayIdentifyData): void {
    this.identifies += 1;
    if (token !== this.#platform.token)
      this.#refuse(socket, Close.AuthenticationFailed, "Authentication failed.");
    else if (!Number.isInteger(intents)) this.#refuse(socket, Close.InvalidIntents, "Invalid intent(s).");
    else if (intents & PRIVILEGED) this.#refuse(socket, Close.DisallowedIntents, "Disallowed intent(s).");
    else if (this.#invalidSessionsLeft-- > 0) socket.send(INVALID_SESSION);
    else this.#open({ id: randomUUID(), intents, sequence: 0, sent: [], socket });
  }

  #open(session: Session): void {
    for (const old of this.#sessions) if (!old.socket) this.#sessions.delete(old);
    this.#sessions.add(session);
    const servers = this.#guilds();
    this.#send(session, Event.Ready, {
      v: 10,
      user: this.#platform.bot,
      application: { id: this.#platform.bot.id, flags: 0 },
      guilds: servers.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: this.url,
    });
    if (session.intents & Intent.Guilds)
      for (const server of servers) this.#send(session, Event.GuildCreate, server.toJSON());
  }

  #resume(socket: WebSocket, { token, session_id, seq }: GatewayResumeData): void {
    const session = [...this.#sessions].find(({ id }) => id === session_id);
    if (!session || token !== this.#platform.token || session.sequence - seq > KEPT_FOR_RESUME) {
      socket.send(INVALID_SESSION);
      return;
    }
    this.resumes += 1;
    session.socket = socket;
    for (const { sequence, frame } of session.sent) if (sequence > seq) socket.send(frame);
    this.#send(session, Event.Resumed, {});
  }

  #send(session: Session, event: Event, data: object): void {
    const sequence = ++session.sequence;
    const frame = JSON.stringify({ op: Op.Dispatch, t: event, s: sequence, d: data });
    session.sent.push({ sequence, frame });
    if (session.sent.length > KEPT_FOR_RESUME) session.sent.shift();
    session.socket?.send(frame);
  }

  #refuse(socket: WebSocket, code: Close, reason: string): void {
    socket.close(code, reason);
    this.#platform.recordRefusal({ request: "gateway", code, reason });
  }

  #sessionOf(socket: WebSocket): Session | undefined {
    return [...this.#sessions].find((session) => session.socket === socket);
  }
}
