import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandOption,
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  ApplicationCommandType,
} from "discord.js";
import type { ComponentKind } from "../routes.js";
import { Refusal } from "./errors.js";
import { type Action, type Autocomplete, type Feature, handlersOf, type SlashCommand } from "./feature.js";

/** One subcommand, with the buttons, menus and forms that belong to it. */
export interface Subcommand
  extends Omit<SlashCommand, "definition">,
    Pick<Feature, "buttons" | "selects" | "modals"> {
  definition: APIApplicationCommandSubcommandOption;
}

/** Returns, in Markdown, why this member may not use the command. Undefined if they may. */
type AccessCheck = (interaction: Action | Autocomplete) => string | undefined;

/** Joins subcommands into one command. `checkAccess` runs before each of their handlers. */
export function withSubcommands(
  name: string,
  description: string,
  subcommands: Subcommand[],
  checkAccess?: AccessCheck,
): Feature {
  const options = subcommands.map(({ definition }) => definition);
  const named = (wanted: string) => subcommands.find(({ definition }) => definition.name === wanted);

  const guarded =
    <T extends Action, Rest extends unknown[]>(handler: (action: T, ...rest: Rest) => Promise<unknown>) =>
    async (action: T, ...rest: Rest): Promise<unknown> => {
      const refused = checkAccess?.(action);
      if (refused) throw new Refusal(refused);
      return handler(action, ...rest);
    };
  const guardedHandlers = (kind: ComponentKind) =>
    Object.fromEntries(handlersOf(kind, subcommands).map(([route, handler]) => [route, guarded(handler)]));

  const command: SlashCommand = {
    definition: slashCommand(name, description, ...options),
    run: guarded((call) => {
      const subcommand = named(call.options.getSubcommand());
      if (!subcommand) throw new Refusal("That command no longer exists. `/help` lists what I can do now.");
      return subcommand.run(call);
    }),
    autocomplete: (interaction) =>
      checkAccess?.(interaction)
        ? []
        : (named(interaction.options.getSubcommand())?.autocomplete?.(interaction) ?? []),
  };
  return {
    commands: [command],
    buttons: guardedHandlers("buttons"),
    selects: guardedHandlers("selects"),
    modals: guardedHandlers("modals"),
  };
}

type Option = APIApplicationCommandBasicOption;
type OptionTypes = typeof ApplicationCommandOptionType;

export function slashCommand(
  name: string,
  description: string,
  ...options: APIApplicationCommandOption[]
): SlashCommand["definition"] {
  return { toJSON: () => ({ type: ApplicationCommandType.ChatInput, name, description, options }) };
}

export function subcommand(
  name: string,
  description: string,
  ...options: Option[]
): Subcommand["definition"] {
  return { type: ApplicationCommandOptionType.Subcommand, name, description, options };
}

/** `more` has Discord's other fields for an option of that type, such as `required` and `autocomplete`. */
export function option<Type extends keyof OptionTypes>(
  type: Type,
  name: string,
  description: string,
  more?: Partial<Extract<Option, { type: OptionTypes[Type] }>>,
): Option {
  return { type: ApplicationCommandOptionType[type], name, description, ...more } as Option;
}
