import { ButtonStyle, ComponentType as Type } from "discord-api-types/v10";
import { z } from "zod";
import { id, isUnique, text } from "./validate.js";

export const componentId = z.int().optional();
export const customId = z.string().min(1).max(100);

const ONE_EMOJI = /^(\p{RGI_Emoji}|\p{Emoji_Presentation}\uFE0F|\p{Emoji})$/v;

const emoji = z
  .strictObject({ id: id.nullish(), name: z.string().nullish(), animated: z.boolean().optional() })
  .refine((given) => given.id || ONE_EMOJI.test(given.name ?? ""), "is not an emoji");

const button = z
  .strictObject({
    type: z.literal(Type.Button),
    id: componentId,
    style: z.int().min(ButtonStyle.Primary).max(ButtonStyle.Link),
    label: text(80).optional(),
    emoji: emoji.optional(),
    custom_id: customId.optional(),
    url: z
      .url({ protocol: /^(https?|discord)$/ })
      .max(512)
      .optional(),
    disabled: z.boolean().optional(),
  })
  .refine((given) => given.label || given.emoji, "a button needs a label or an emoji")
  .refine(
    (given) =>
      given.style === ButtonStyle.Link ? given.url && !given.custom_id : given.custom_id && !given.url,
    "a link button has a url and no custom_id; any other has a custom_id and no url",
  );

const choice = z.strictObject({
  label: text(100),
  value: z.string().min(1).max(100),
  description: z.string().max(100).optional(),
  emoji: emoji.optional(),
  default: z.boolean().optional(),
});

const choices = z
  .array(choice)
  .min(1)
  .max(25)
  .refine((all) => isUnique(all.map(({ value }) => value)), "option values must be unique");

const selectFields = {
  id: componentId,
  custom_id: customId,
  placeholder: z.string().max(150).optional(),
  min_values: z.int().min(0).max(25).optional(),
  max_values: z.int().min(1).max(25).optional(),
  disabled: z.boolean().optional(),
  required: z.boolean().optional(),
};

export const stringSelect = z
  .strictObject({ type: z.literal(Type.StringSelect), ...selectFields, options: choices })
  .refine(
    ({ min_values = 1, max_values = 1, options }) => min_values <= max_values && max_values <= options.length,
    "min_values <= max_values <= the number of options must hold",
  )
  .refine(
    ({ max_values = 1, options }) => options.filter((option) => option.default).length <= max_values,
    "more options are default than max_values allows",
  );

export const entitySelect = z.strictObject({
  type: z.literal([Type.UserSelect, Type.RoleSelect, Type.ChannelSelect]),
  ...selectFields,
  channel_types: z.array(z.int()).optional(),
  default_values: z.array(z.strictObject({ id, type: z.enum(["user", "role", "channel"]) })).optional(),
});

const row = z.strictObject({
  type: z.literal(Type.ActionRow, "must be an action row; the fake Discord has no Components V2"),
  id: componentId,
  components: z
    .array(z.discriminatedUnion("type", [button, stringSelect, entitySelect]))
    .min(1)
    .max(5)
    .refine(
      (controls) => controls.length <= 1 || controls.every(({ type }) => type === Type.Button),
      "a select menu must be alone in its row",
    ),
});

export const rows = z
  .array(row)
  .max(5)
  .refine(
    (all) => isUnique(all.flatMap((each) => each.components.flatMap((control) => control.custom_id ?? []))),
    "custom ids must be unique in a message",
  );

export type ActionRow = z.infer<typeof row>;
export type Control = ActionRow["components"][number];
export type Button = z.infer<typeof button>;
export type Select = Exclude<Control, Button>;
