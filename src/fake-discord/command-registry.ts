import { ApplicationCommandType, ApplicationIntegrationType } from "discord-api-types/v10";
import type { Platform } from "./platform.js";
import type { CommandBody, CommandOption } from "./rules/commands.js";
import { stableId } from "./snowflakes.js";

export type Command = CommandBody & { id: string; application_id: string; version: string };

/** The application's global commands, stored as Discord stores them. */
export class CommandRegistry {
  all: Command[] = [];
  /** The command of type 4 that Discord adds when Activities are switched on. */
  entryPoint?: { id: string; type: ApplicationCommandType.PrimaryEntryPoint; name: string; handler: number };
  /** How many times the bot has overwritten them. */
  registrations = 0;

  constructor(private readonly platform: Platform) {}

  overwrite(bodies: CommandBody[]): void {
    this.registrations += 1;
    this.all = bodies.map((body) => ({
      ...body,
      id: stableId(`command ${body.type} ${body.name}`),
      application_id: this.platform.bot.id,
      version: this.platform.nextId(),
      description: body.description ?? "",
      default_member_permissions: body.default_member_permissions ?? null,
      dm_permission: body.dm_permission ?? true,
      contexts: body.contexts ?? null,
      integration_types: body.integration_types ?? [ApplicationIntegrationType.GuildInstall],
      nsfw: body.nsfw ?? false,
      options: withoutDefaults(body.options),
    }));
    this.platform.changed.notify();
  }

  find(name: string, type = ApplicationCommandType.ChatInput): Command | undefined {
    return this.all.find((command) => command.name === name && command.type === type);
  }
}

/** Discord leaves out `required: false` and empty lists, so a simple comparison would always find a change. */
function withoutDefaults(options: CommandOption[] | undefined): CommandOption[] | undefined {
  if (!options?.length) return undefined;
  return options.map((option) => ({
    ...option,
    required: option.required || undefined,
    autocomplete: option.autocomplete || undefined,
    choices: option.choices?.length ? option.choices : undefined,
    options: withoutDefaults(option.options),
  }));
}
