import { ApplicationCommandType, ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import type { Command } from "../../fake-discord/command-registry.js";
import type { CommandOption } from "../../fake-discord/rules/commands.js";
import type { State } from "../protocol.js";
import { entities, type Pickable } from "./pickable.js";

/** A command or subcommand that can be run. */
export interface Slash {
  /** Such as `mod setup`. */
  name: string;
  description: string;
  options: CommandOption[];
}

function leaves({ name, description = "", options = [] }: Command | CommandOption): Slash[] {
  const inner = options.filter(({ type }) => type === Type.Subcommand || type === Type.SubcommandGroup);
  if (inner.length === 0) return [{ name, description, options }];
  return inner.flatMap(leaves).map((leaf) => ({ ...leaf, name: `${name} ${leaf.name}` }));
}

export function slashCommands(commands: Command[]): Slash[] {
  return commands.filter(({ type }) => type === ApplicationCommandType.ChatInput).flatMap(leaves);
}

/** Commands that start with the typed text come first. */
export function matchingCommands(all: Slash[], typed: string): Slash[] {
  const wanted = typed.toLowerCase();
  const rank = ({ name }: Slash): number => Number(name !== wanted) + Number(!name.startsWith(wanted));
  return all.filter(({ name }) => name.includes(wanted)).sort((a, b) => rank(a) - rank(b));
}

/** What follows a pasted command's name: `name:value` pairs, after a bare value for the first option. */
export function pastedValues({ options }: Slash, text: string): Map<string, string> {
  const [first] = options;
  if (!first) return new Map();
  const names = new RegExp(`(?:^|\\s)(${options.map(({ name }) => name).join("|")}):`);
  const parts = [first.name, ...text.split(names)];
  const values = new Map<string, string>();
  for (let at = 0; at < parts.length; at += 2) values.set(parts[at] ?? "", parts[at + 1]?.trim() ?? "");
  return values;
}

/** Undefined for an option whose value is typed or uploaded. */
export function fixedChoices(option: CommandOption, state: State): Pickable[] | undefined {
  switch (option.type) {
    case Type.Boolean:
      return ["true", "false"].map((value) => ({ value, label: value }));
    case Type.User:
      return entities("User", state);
    case Type.Role:
      return entities("Role", state);
    case Type.Channel:
      return entities("Channel", state, option.channel_types);
    default:
      return option.choices?.map(({ name, value }) => ({ label: name, value: String(value) }));
  }
}

export function typedValue({ type }: CommandOption, text: string): string | number | boolean {
  if (type === Type.Boolean) return text === "true";
  const isNumber = (type === Type.Integer || type === Type.Number) && Number.isFinite(Number(text));
  return isNumber ? Number(text) : text;
}
