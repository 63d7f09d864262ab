import {
  type APILabelComponent,
  type APIModalInteractionResponseCallbackData,
  type APITextInputComponent,
  ComponentType,
  TextInputStyle,
} from "discord.js";
import type { FormSubmission } from "../framework/feature.js";
import { MAX } from "./message.js";
import { cut, digest, plain } from "./text.js";

export type Form = APIModalInteractionResponseCallbackData;

export function labelled(
  label: string,
  description: string | undefined,
  component: APILabelComponent["component"],
): APILabelComponent {
  return { type: ComponentType.Label, label, description, component };
}

export function textInput(
  label: string,
  description: string | undefined,
  input: Partial<APITextInputComponent> & { custom_id: string },
): APILabelComponent {
  return labelled(label, description, {
    type: ComponentType.TextInput,
    style: TextInputStyle.Paragraph,
    required: false,
    max_length: MAX.formInput,
    ...input,
    value: input.value?.trim() ? input.value : undefined,
  });
}

/**
 * A client restores a dismissed form by its id. The id therefore ends in a digest of what the form holds:
 * unsent typing comes back, and newer code is never hidden behind an older form.
 */
export function form(id: string, title: string, components: Form["components"]): Form {
  return { custom_id: `${id}:${digest(components, 8)}`, title: cut(plain(title), MAX.formTitle), components };
}

export function typedIn(submission: FormSubmission, inputId: string): string {
  const field = submission.fields.fields.get(inputId);
  return field?.type === ComponentType.TextInput ? (field.value ?? "") : "";
}

export function isTicked(submission: FormSubmission, boxId: string): boolean {
  const field = submission.fields.fields.get(boxId);
  return field?.type === ComponentType.Checkbox && field.value;
}
