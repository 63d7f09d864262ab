import type { Command } from "../../fake-discord/command-registry.js";
import type { Message } from "../../fake-discord/message.js";
import type { Action, ActionResult, ChannelState, Form, Person, State } from "../protocol.js";

const TOAST_MS = { good: 2500, bad: 7000 };
const STOPPED = "The preview has stopped. Start it again, and open the address that it prints.";

/** Where the visitor is. The browser keeps it for each tab, so that a reload comes back to it. */
const KEPT = { person: "person", channel: "channel" };

/** The page's connection to the preview, and where the visitor is in it. */
export class Session {
  /** Replaced once the first state arrives, before anything is drawn. */
  state!: State;
  form?: Form;
  toast?: { text: string; tone: "good" | "bad" };
  lost?: string;
  /** The actions that await the bot's acknowledgement, as JSON. */
  readonly #pending = new Set<string>();
  /** The newest message that each person has seen in each channel. */
  readonly #read = new Map<string, string | undefined>();
  #channelId = sessionStorage.getItem(KEPT.channel);
  #events?: EventSource;
  #toastTimer?: number;

  constructor(readonly changed: () => void) {}

  get channel(): ChannelState {
    const { channels } = this.state;
    const first = this.state.isSample ? channels.find(({ name }) => name === "daily") : undefined;
    return channels.find(({ id }) => id === this.#channelId) ?? first ?? (channels[0] as ChannelState);
  }

  get pending(): number {
    return this.#pending.size;
  }

  get commands(): Command[] {
    return this.state.commands[this.channel.kind === "dm" ? "dm" : "server"];
  }

  now(): number {
    return Date.now() + this.state.aheadMs;
  }

  person(id: string): Person | undefined {
    return this.state.people.find((person) => person.id === id);
  }

  hasUnread(channel: ChannelState): boolean {
    const newest = channel.messages.at(-1);
    return newest !== undefined && this.#read.get(this.#readKey(channel)) !== version(newest);
  }

  /** Resolves once the page shows what this person sees. Without an id: whoever they last were, or the first member. */
  become(personId = sessionStorage.getItem(KEPT.person) ?? undefined): Promise<void> {
    this.#events?.close();
    const events = new EventSource(personId ? `state?as=${personId}` : "state");
    this.#events = events;
    events.onerror = () => {
      this.lost = STOPPED;
      if (this.state) this.changed();
    };
    return new Promise((resolve) => {
      events.onmessage = ({ data }) => {
        this.#receive(JSON.parse(data));
        resolve();
      };
    });
  }

  open(channelId: string): void {
    this.#channelId = channelId;
    sessionStorage.setItem(KEPT.channel, channelId);
    this.#markRead(this.channel);
    this.changed();
  }

  /** For callers that show a failure themselves. */
  async send(action: Action): Promise<ActionResult> {
    try {
      const response = await fetch(`actions?as=${this.state.me.id}`, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(action),
      });
      return await response.json();
    } catch {
      return { error: STOPPED };
    }
  }

  /** Opens the form or shows the failure that comes of it. Resolves with whether it went through. */
  async act(action: Action): Promise<boolean> {
    const key = JSON.stringify(action);
    // A double tap does the thing once.
    if (this.#pending.has(key)) return false;
    this.#pending.add(key);
    this.changed();
    const { error, form } = await this.send(action);
    this.#pending.delete(key);
    this.form = form ?? this.form;
    if (error) this.tell(error, "bad");
    this.changed();
    return !error;
  }

  tell(text: string, tone: "good" | "bad"): void {
    this.toast = { text, tone };
    clearTimeout(this.#toastTimer);
    this.#toastTimer = window.setTimeout(() => {
      this.toast = undefined;
      this.changed();
    }, TOAST_MS[tone]);
    this.changed();
  }

  #receive(state: State): void {
    const before: State | undefined = this.state;
    if (before && before.startId !== state.startId) location.reload();
    this.state = state;
    sessionStorage.setItem(KEPT.person, state.me.id);
    this.lost = undefined;
    for (const channel of before ? [this.channel] : state.channels) this.#markRead(channel);
    const { checking, reloads, problems } = state.content;
    const hasFinishedChecking =
      before && !checking && (before.content.checking || before.content.reloads !== reloads);
    if (hasFinishedChecking && problems.length === 0)
      this.tell("Content reloaded, with no problems.", "good");
    this.changed();
  }

  #markRead(channel: ChannelState): void {
    const newest = channel.messages.at(-1);
    this.#read.set(this.#readKey(channel), newest && version(newest));
  }

  #readKey(channel: ChannelState): string {
    return `${this.state.me.id} ${channel.id}`;
  }
}

/** Differs after each edit. */
export const version = ({ id, edited_timestamp, flags, pinned }: Message): string =>
  `${id} ${edited_timestamp} ${flags} ${pinned}`;
