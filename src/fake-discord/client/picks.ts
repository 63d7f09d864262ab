import { ComponentType as Type } from "discord-api-types/v10";
import { NotPossibleError } from "../refusal.js";
import type { Select } from "../rules/components.js";
import type { Resolver } from "./resolver.js";

const ENTITY_KINDS = {
  [Type.UserSelect]: "user",
  [Type.RoleSelect]: "role",
  [Type.ChannelSelect]: "channel",
} as const;

export function checkCount(what: string, count: number, min: number, max: number): void {
  if (count < min || count > max)
    throw new NotPossibleError(`${what} takes ${min === max ? min : `${min} to ${max}`}, not ${count}.`);
}

/** An option is picked by its value or its label. */
function pickOption(options: { label: string; value: string }[], given: unknown): string {
  const option = options.find(({ value }) => value === given) ?? options.find(({ label }) => label === given);
  if (option) return option.value;
  throw new NotPossibleError(`${given} is not one of: ${options.map(({ label }) => label).join(", ")}.`);
}

export function pickFromSelect(select: Select, picks: unknown[], resolver: Resolver): string[] {
  const min = select.required === false ? 0 : (select.min_values ?? 1);
  checkCount(select.placeholder ?? "The menu", picks.length, min, select.max_values ?? 1);
  return picks.map((given) =>
    select.type === Type.StringSelect
      ? pickOption(select.options, given)
      : resolver.entity(given, ENTITY_KINDS[select.type], select.channel_types),
  );
}
