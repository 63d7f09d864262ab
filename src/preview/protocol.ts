// What the preview's server and its page send each other. The page imports only the types.
import { z } from "zod";
import type { Command } from "../fake-discord/command-registry.js";
import type { Message } from "../fake-discord/message.js";
import type { OptionChoice } from "../fake-discord/rules/commands.js";
import type { ModalBody } from "../fake-discord/rules/modals.js";

export interface Named {
  id: string;
  name: string;
}

export interface Person extends Named {
  /** A visitor can be a member or the moderator. The sample group's members are only named. */
  role: "member" | "moderator" | "bot" | "sample";
  /** The names of their roles in the server. */
  serverRoles: string[];
}

export interface ChannelState extends Named {
  kind: "text" | "thread" | "dm";
  parentId?: string;
  messages: Message[];
}

export interface ContentState {
  /** How many times a saved file has been loaded. */
  reloads: number;
  /** Whether changed files are being run in the sandbox. */
  checking: boolean;
  /** Each with its file and line. */
  problems: string[];
}

/** The server as one person sees it. */
export interface State {
  /** Differs after each start of the preview. */
  startId: string;
  me: Person;
  people: Person[];
  roles: Named[];
  channels: ChannelState[];
  /** Those that this person is offered. */
  commands: { server: Command[]; dm: Command[] };
  /** How far the preview's clock is ahead of the real one. */
  aheadMs: number;
  /** Whether the server holds the sample group. */
  isSample: boolean;
  sandbox: "docker" | "embedded";
  content: ContentState;
}

const upload = z.object({ name: z.string(), base64: z.base64() });
const answer = z.union([z.string(), upload]);
const options = z.record(z.string(), z.union([answer, z.number(), z.boolean()]));
const fields = z.record(z.string(), z.union([answer, z.array(answer), z.boolean()]));
const inChannel = { channelId: z.string() };
const onMessage = { messageId: z.string() };

export const action = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("command"), ...inChannel, name: z.string(), options }),
  z.object({
    kind: z.literal("autocomplete"),
    ...inChannel,
    name: z.string(),
    option: z.string(),
    typed: z.string(),
  }),
  z.object({ kind: z.literal("post"), ...inChannel, content: z.string(), files: z.array(upload).max(10) }),
  z.object({ kind: z.literal("click"), ...onMessage, customId: z.string() }),
  z.object({ kind: z.literal("select"), ...onMessage, customId: z.string(), values: z.array(z.string()) }),
  z.object({ kind: z.literal("menu"), ...onMessage, name: z.string() }),
  z.object({ kind: z.literal("delete"), ...onMessage }),
  z.object({ kind: z.literal("submit"), formId: z.string(), fields }),
  z.object({ kind: z.literal("next-day") }),
  z.object({ kind: z.literal("next-week") }),
]);

export type Action = z.infer<typeof action>;
export type EncodedFile = z.infer<typeof upload>;
export type Options = z.infer<typeof options>;
export type Fields = z.infer<typeof fields>;

export interface Form {
  id: string;
  modal: ModalBody;
}

export interface ActionResult {
  error?: string;
  form?: Form;
  choices?: OptionChoice[];
}
