import type {
  ApplicationCommandOptionChoiceData,
  AutocompleteInteraction,
  ButtonInteraction,
  ChatInputCommandInteraction,
  Client,
  MessageContextMenuCommandInteraction,
  ModalSubmitInteraction,
  RESTPostAPIChatInputApplicationCommandsJSONBody,
  RESTPostAPIContextMenuApplicationCommandsJSONBody,
  StringSelectMenuInteraction,
} from "discord.js";
import type { ComponentKind, Route, RouteArgs } from "../routes.js";

export type CommandCall = ChatInputCommandInteraction<"cached">;
type MenuCall = MessageContextMenuCommandInteraction<"cached">;
export type ButtonPress = ButtonInteraction<"cached">;
type Selection = StringSelectMenuInteraction<"cached">;
export type FormSubmission = ModalSubmitInteraction<"cached">;
export type Autocomplete = AutocompleteInteraction<"cached">;
/** Anything that a member does in a server and that can be answered with a message. */
export type Action = CommandCall | MenuCall | ButtonPress | Selection | FormSubmission;

export interface SlashCommand {
  definition: { toJSON(): RESTPostAPIChatInputApplicationCommandsJSONBody };
  run(call: CommandCall): Promise<unknown>;
  /** Best first. The router keeps as many, and as much of each name, as Discord takes. */
  autocomplete?(interaction: Autocomplete): ApplicationCommandOptionChoiceData[];
}

interface MessageMenu {
  definition: { toJSON(): RESTPostAPIContextMenuApplicationCommandsJSONBody };
  run(call: MenuCall): Promise<unknown>;
}

interface ComponentActions {
  buttons: ButtonPress;
  selects: Selection;
  modals: FormSubmission;
}

/** Handlers by route. Each gets the arguments that routes.ts declares for its route. */
export type Handlers<Kind extends ComponentKind> = {
  [Name in Route<Kind>]?: (action: ComponentActions[Kind], args: RouteArgs<Kind, Name>) => Promise<unknown>;
};

/** A handler of any route. The caller must pass the action and the arguments of that route. */
export type AnyHandler = (action: Action, args: unknown) => Promise<unknown>;

export function handlersOf(
  kind: ComponentKind,
  features: Pick<Feature, ComponentKind>[],
): [string, AnyHandler][] {
  return features.flatMap((feature) => Object.entries(feature[kind] ?? {}) as [string, AnyHandler][]);
}

/** A group of commands and handlers. Whatever a handler throws, the member gets an answer. */
export interface Feature {
  commands?: SlashCommand[];
  menus?: MessageMenu[];
  buttons?: Handlers<"buttons">;
  selects?: Handlers<"selects">;
  modals?: Handlers<"modals">;
  /** Sees every action before its handler does. If it throws, the handler still runs. */
  beforeAction?(action: Action): void;
  /** Runs after an action's handler has succeeded. If it rejects, that is only logged. */
  afterAction?(action: Action): Promise<void>;
  /** Subscribes to the client's events, before it logs in. */
  listen?(client: Client): void;
  /** Runs once after logging in, beside the first interactions. */
  ready?(client: Client<true>): Promise<void>;
  /** Runs at shutdown, after the last handler and while the client still works. */
  stop?(): Promise<void> | void;
}
