import { TextInputStyle, ComponentType as Type } from "discord-api-types/v10";
import { z } from "zod";
import { componentId, customId, entitySelect, stringSelect } from "./components.js";
import { isUnique, text } from "./validate.js";

const common = { id: componentId, custom_id: customId, required: z.boolean().optional() };

const textInput = z
  .strictObject({
    type: z.literal(Type.TextInput),
    ...common,
    style: z.enum(TextInputStyle),
    min_length: z.int().min(0).max(4000).optional(),
    max_length: z.int().min(1).max(4000).optional(),
    value: z.string().max(4000).optional(),
    placeholder: z.string().max(100).optional(),
  })
  .refine(
    ({ value, min_length = 0, max_length = 4000 }) =>
      value === undefined || (value.length >= min_length && value.length <= max_length),
    "value must be within min_length and max_length",
  );

const input = z
  .discriminatedUnion("type", [
    textInput,
    stringSelect,
    entitySelect,
    z.strictObject({
      type: z.literal(Type.FileUpload),
      ...common,
      min_values: z.int().min(0).max(10).optional(),
      max_values: z.int().min(1).max(10).optional(),
    }),
    z.strictObject({
      type: z.literal(Type.Checkbox),
      id: componentId,
      custom_id: customId,
      default: z.boolean().optional(),
    }),
  ])
  .refine((given) => !("disabled" in given && given.disabled), "a modal cannot hold a disabled component")
  .refine(
    (given) => !("min_values" in given && given.min_values === 0 && given.required !== false),
    "min_values can be 0 only when required is false",
  );

const field = z.strictObject({
  type: z.literal(Type.Label),
  id: componentId,
  label: text(45),
  description: text(100).optional(),
  component: input,
});

const textDisplay = z.strictObject({
  type: z.literal(Type.TextDisplay),
  id: componentId,
  content: text(4000),
});

export const modal = z.strictObject({
  custom_id: customId,
  title: text(45),
  components: z
    .array(z.discriminatedUnion("type", [field, textDisplay], "must be a Label or a Text Display"))
    .min(1)
    .max(5)
    .refine(
      (parts) =>
        isUnique(parts.flatMap((part) => (part.type === Type.Label ? part.component.custom_id : []))),
      "custom ids must be unique in a modal",
    ),
});

export type ModalBody = z.infer<typeof modal>;
export type Field = z.infer<typeof field>;
