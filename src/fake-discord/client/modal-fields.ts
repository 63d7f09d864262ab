import { TextInputStyle, ComponentType as Type } from "discord-api-types/v10";
import type { Upload } from "../file-host.js";
import { NotPossibleError } from "../refusal.js";
import type { Field, ModalBody } from "../rules/modals.js";
import { checkCount, pickFromSelect } from "./picks.js";
import type { Entity, Resolver } from "./resolver.js";

type Answer = Entity | Upload;

/** By a field's custom id or its label. A field that is left out keeps what it was shown with. */
export type FieldValues = Record<string, Answer | Answer[] | boolean | undefined>;

export function fieldsOf(modal: ModalBody): Field[] {
  return modal.components.filter((part) => part.type === Type.Label);
}

function findField(modal: ModalBody, key: string): Field {
  const fields = fieldsOf(modal);
  const field = fields.find(({ label, component }) => key === component.custom_id || key === label);
  if (field) return field;
  const known = fields.map(({ label, component }) => `${component.custom_id} ("${label}")`);
  throw new NotPossibleError(`"${modal.title}" has no field ${key}. It has: ${known.join(", ")}.`);
}

/** The text that a field held when the modal opened. */
export function prefilledText(modal: ModalBody, key: string): string | undefined {
  const { component } = findField(modal, key);
  return component.type === Type.TextInput ? component.value : undefined;
}

/** The `components` of a submitted modal, checked against the modal that was shown. */
export function fillModal(modal: ModalBody, values: FieldValues, resolver: Resolver): object[] {
  const given = new Map(Object.entries(values).map(([key, value]) => [findField(modal, key), value]));
  let lastId = 0;
  return modal.components.map((part) => {
    const outer = { type: part.type, id: part.id ?? ++lastId };
    if (part.type === Type.TextDisplay) return outer;
    const { type, custom_id, id = ++lastId } = part.component;
    return { ...outer, component: { type, id, custom_id, ...fillField(part, given.get(part), resolver) } };
  });
}

function fillField({ label, component }: Field, given: FieldValues[string], resolver: Resolver): object {
  if (component.type === Type.Checkbox) return { value: Boolean(given ?? component.default) };
  const required = component.required ?? true;
  if (component.type === Type.TextInput) {
    const typed = String(given ?? component.value ?? "");
    // Some of Discord's apps trim, which takes the indentation off a first line. The bot must cope.
    const value = (component.style === TextInputStyle.Short ? typed.replaceAll("\n", " ") : typed).trim();
    const { min_length = 0, max_length = 4000 } = component;
    if (required && value === "") throw new NotPossibleError(`${label} is required.`);
    if (value !== "" && (value.length < min_length || value.length > max_length))
      throw new NotPossibleError(
        `${label} takes ${min_length} to ${max_length} characters, not ${value.length}.`,
      );
    return { value };
  }
  const preset = "options" in component ? component.options.filter((option) => option.default) : [];
  const presetEntities = ("default_values" in component && component.default_values) || [];
  const picks: unknown[] =
    given === undefined ? [...preset.map(({ value }) => value), ...presetEntities] : [given].flat();
  if (component.type !== Type.FileUpload) return { values: pickFromSelect(component, picks, resolver) };
  checkCount(label, picks.length, required ? component.min_values || 1 : 0, component.max_values ?? 1);
  return { values: picks.map((file) => resolver.file(file)) };
}
