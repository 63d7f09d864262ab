import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import type { Command } from "../command-registry.js";
import type { Upload } from "../file-host.js";
import { NotPossibleError } from "../refusal.js";
import { type CommandOption, fitsOption, isSubcommand } from "../rules/commands.js";
import type { Entity, Resolver } from "./resolver.js";

export type OptionValues = Record<string, string | number | boolean | Entity | Upload | undefined>;

interface Filling {
  values: OptionValues;
  resolver: Resolver;
  /** The option being typed, when this is an autocomplete. */
  focused?: string;
}

const names = (options: CommandOption[]): string => options.map(({ name }) => name).join(", ") || "none";

/** The `options` of an interaction, checked against the registered definition as Discord's app checks them. */
export function fillOptions(parent: Command | CommandOption, path: string[], filling: Filling): object[] {
  const options = parent.options ?? [];
  if (path.length > 0 || options.some(isSubcommand)) {
    const subcommands = options.filter(isSubcommand);
    const chosen = subcommands.find(({ name }) => name === path[0]);
    if (!chosen) throw new NotPossibleError(`The subcommands of ${parent.name} are: ${names(subcommands)}.`);
    return [{ type: chosen.type, name: chosen.name, options: fillOptions(chosen, path.slice(1), filling) }];
  }
  const { values, focused, resolver } = filling;
  const unknown = Object.keys(values).find((key) => !options.some(({ name }) => name === key));
  if (unknown)
    throw new NotPossibleError(`${parent.name} has no option ${unknown}. It has: ${names(options)}.`);
  return options.flatMap((option): object[] => {
    const { type, name } = option;
    const given = values[name];
    if (name === focused) {
      if (!option.autocomplete) throw new NotPossibleError(`${name} has no autocomplete.`);
      return [{ type, name, value: String(given), focused: true }];
    }
    if (given !== undefined && given !== "") return [{ type, name, value: toValue(option, given, resolver) }];
    if (option.required && !focused) throw new NotPossibleError(`${name} is required.`);
    return [];
  });
}

function toValue(option: CommandOption, given: unknown, resolver: Resolver): unknown {
  switch (option.type) {
    case Type.User:
      return resolver.entity(given, "user");
    case Type.Role:
      return resolver.entity(given, "role");
    case Type.Channel:
      return resolver.entity(given, "channel", option.channel_types);
    case Type.Attachment:
      return resolver.file(given);
    case Type.Boolean:
      if (typeof given !== "boolean") throw new NotPossibleError(`${option.name} must be true or false.`);
      return given;
    default:
      return toTypedValue(option, typeof given === "string" ? given.trim() : given);
  }
}

function toTypedValue(option: CommandOption, value: unknown): unknown {
  const { name, type, choices } = option;
  if (!fitsOption(value, type)) throw new NotPossibleError(`${name} must be of type ${Type[type]}.`);
  if (choices && !choices.some((choice) => choice.value === value))
    throw new NotPossibleError(
      `${name} must be one of: ${choices.map((choice) => choice.value).join(", ")}.`,
    );
  const [measure, min, max, unit] =
    typeof value === "string"
      ? [value.length, option.min_length ?? 1, option.max_length ?? 6000, " characters"]
      : [Number(value), option.min_value ?? -Infinity, option.max_value ?? Infinity, ""];
  if (measure < min) throw new NotPossibleError(`${name} must be at least ${min}${unit}.`);
  if (measure > max) throw new NotPossibleError(`${name} must be at most ${max}${unit}.`);
  return value;
}
