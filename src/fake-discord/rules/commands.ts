import {
  ApplicationCommandType as CommandType,
  ApplicationCommandOptionType as Type,
} from "discord-api-types/v10";
import { z } from "zod";
import { isUnique, text } from "./validate.js";

const SLASH_NAME = /^[-_\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u;
const isSlashName = (name: string): boolean => SLASH_NAME.test(name) && name === name.toLowerCase();
const NAME_RULE = "a name is 1 to 32 lowercase letters, digits, - or _";

export const optionChoice = z.strictObject({
  name: text(100),
  value: z.union([z.string().max(100), z.number()]),
});

const plainOption = z.strictObject({
  type: z.enum(Type).exclude(["Mentionable"]),
  name: z.string().refine(isSlashName, NAME_RULE),
  description: text(100),
  required: z.boolean().optional(),
  autocomplete: z.boolean().optional(),
  choices: z.array(optionChoice).max(25).optional(),
  channel_types: z.array(z.int()).optional(),
  min_value: z.number().optional(),
  max_value: z.number().optional(),
  min_length: z.int().min(0).max(6000).optional(),
  max_length: z.int().min(1).max(6000).optional(),
});

export type OptionChoice = z.infer<typeof optionChoice>;
export type CommandOption = z.infer<typeof plainOption> & { options?: CommandOption[] };

export const isSubcommand = ({ type }: { type: Type }): boolean =>
  type === Type.Subcommand || type === Type.SubcommandGroup;

export function fitsOption(value: unknown, type: Type): boolean {
  if (type === Type.Integer) return Number.isSafeInteger(value);
  return type === Type.Number ? Number.isFinite(value) : type === Type.String && typeof value === "string";
}

function nestsProperly({ type, options = [] }: CommandOption): boolean {
  if (type === Type.SubcommandGroup) return options.every((option) => option.type === Type.Subcommand);
  return type === Type.Subcommand ? !options.some(isSubcommand) : options.length === 0;
}

const option: z.ZodType<CommandOption> = plainOption
  .extend({ options: z.lazy(() => options).optional() })
  .refine(nestsProperly, "only groups hold subcommands, and only subcommands hold options")
  .refine((given) => !(given.autocomplete && given.choices?.length), "autocomplete excludes fixed choices")
  .refine(
    (given) => (given.choices ?? []).every(({ value }) => fitsOption(value, given.type)),
    "a choice's value must have the option's type",
  );

const options = z
  .array(option)
  .max(25)
  .refine((all) => isUnique(all.map(({ name }) => name)), "option names must be unique")
  .refine(
    (all) => all.every(isSubcommand) || !all.some(isSubcommand),
    "subcommands cannot stand beside options",
  )
  .refine(
    (all) => all.every((each, index) => !each.required || index === 0 || all[index - 1]?.required),
    "required options must come first",
  );

function size(part: Pick<CommandOption, "name" | "choices" | "options"> & { description?: string }): number {
  const choices = (part.choices ?? []).map(({ name, value }) => `${name}${value}`).join("");
  const own = part.name.length + (part.description?.length ?? 0) + choices.length;
  return (part.options ?? []).reduce((total, inner) => total + size(inner), own);
}

const command = z
  .strictObject({
    type: z
      .literal([CommandType.ChatInput, CommandType.User, CommandType.Message])
      .default(CommandType.ChatInput),
    name: text(32),
    description: z.string().max(100).optional(),
    options: options.optional(),
    default_member_permissions: z.string().regex(/^\d+$/).nullish(),
    dm_permission: z.boolean().nullish(),
    contexts: z.array(z.int().min(0).max(2)).min(1).nullish(),
    integration_types: z.array(z.int().min(0).max(1)).min(1).nullish(),
    nsfw: z.boolean().optional(),
  })
  .refine((given) => given.type !== CommandType.ChatInput || isSlashName(given.name), NAME_RULE)
  .refine(
    (given) =>
      given.type === CommandType.ChatInput ? given.description : !given.description && !given.options?.length,
    "a slash command needs a description; a menu command has neither description nor options",
  )
  .refine((given) => size(given) <= 8000, "a command holds at most 8000 characters");

const MOST_COMMANDS = { [CommandType.ChatInput]: 100, [CommandType.User]: 15, [CommandType.Message]: 15 };

export const commands = z
  .array(command)
  .refine((all) => isUnique(all.map(({ type, name }) => `${type} ${name}`)), "command names must be unique")
  .refine(
    (all) =>
      all.every(({ type }) => all.filter((other) => other.type === type).length <= MOST_COMMANDS[type]),
    "at most 100 slash commands, and 15 of each kind of menu command",
  );

export type CommandBody = z.infer<typeof command>;
