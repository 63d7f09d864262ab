import { TextInputStyle, ComponentType as Type } from "discord-api-types/v10";
import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { ref } from "lit/directives/ref.js";
import type { Field } from "../../fake-discord/rules/modals.js";
import type { Fields, Form } from "../protocol.js";
import { optionsOf } from "./controls.js";
import { filesIn } from "./files.js";
import { markdown } from "./markdown.js";
import { isPhoneWidth, PhoneKeyboard } from "./phone-keyboard.js";
import type { Session } from "./session.js";

/** The form that the bot has opened. */
export class FormDialog {
  /** As on Discord, what was typed into a dismissed form is there when it opens again. */
  readonly #drafts = new Map<string, FormData>();
  readonly #keyboard = new PhoneKeyboard();
  #error?: string;
  #sending = false;

  constructor(private readonly session: Session) {}

  render(): unknown {
    const { form } = this.session;
    if (!form) return nothing;
    const draft = this.#drafts.get(this.#draftKey(form));
    return keyed(
      form.id,
      html`<dialog ${ref(show)} aria-labelledby="form-title" @close=${(event: Event) => this.#dismiss(form, event)}>
        <form @submit=${(event: SubmitEvent) => this.#submit(form, event)} @keydown=${submitOnControlEnter}>
          <h2 id="form-title">${form.modal.title}</h2>
          <div class="fields">
            ${form.modal.components.map((part) =>
              part.type === Type.Label
                ? this.#field(part, draft)
                : html`<div>${markdown(part.content, this.session)}</div>`,
            )}
          </div>
          ${this.#error ? html`<p class="error" role="alert">${this.#error}</p>` : nothing}
          <footer>
            <button type="button" @click=${(event: Event) => (event.target as Element).closest("dialog")?.close()}>Cancel</button>
            <button class="primary" ?disabled=${this.#sending}>Submit</button>
          </footer>
        </form>
      </dialog>`,
    );
  }

  #field({ label, description, component }: Field, draft: FormData | undefined): unknown {
    const name = component.custom_id;
    const id = `field-${name}`;
    const input = () => {
      switch (component.type) {
        case Type.TextInput: {
          const { placeholder = "", required = true, max_length = 4000 } = component;
          const value = String(draft?.get(name) ?? component.value ?? "");
          if (component.style === TextInputStyle.Short)
            return html`<input id=${id} name=${name} .value=${value} placeholder=${placeholder} ?required=${required} maxlength=${max_length} autocomplete="off" />`;
          const rows = Math.min(18, Math.max(3, (value || placeholder).split("\n").length + 1));
          return html`<textarea id=${id} name=${name} .value=${value} placeholder=${placeholder} ?required=${required} maxlength=${max_length} rows=${rows} spellcheck="false" autocapitalize=${isPhoneWidth() ? "sentences" : "off"} @beforeinput=${this.#keyboard.beforeInput} @blur=${() => this.#keyboard.reset()}></textarea>`;
        }
        case Type.FileUpload:
          return html`<input id=${id} name=${name} type="file" ?multiple=${(component.max_values ?? 1) > 1} />`;
        case Type.Checkbox:
          return html`<input id=${id} name=${name} type="checkbox" .checked=${component.default ?? false} />`;
        default: {
          const multiple = (component.max_values ?? 1) > 1;
          return html`<select id=${id} name=${name} ?multiple=${multiple}>
            ${multiple ? nothing : html`<option value="">${component.placeholder ?? "Make a selection"}</option>`}
            ${optionsOf(component, this.session.state).map(
              (option) =>
                html`<option value=${option.value} ?selected=${option.default}>${option.label}</option>`,
            )}
          </select>`;
        }
      }
    };
    return html`<div class="field">
      <label for=${id}>${label}</label>${description ? html`<small>${description}</small>` : nothing}${input()}
    </div>`;
  }

  async #submit(form: Form, event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (this.#sending) return;
    const data = new FormData(event.target as HTMLFormElement);
    this.#sending = true;
    this.session.changed();
    const { error } = await readFields(form, data).then(
      (fields) => this.session.send({ kind: "submit", formId: form.id, fields }),
      (failure: Error) => ({ error: failure.message }),
    );
    this.#sending = false;
    this.#error = error;
    if (!error) {
      this.#drafts.delete(this.#draftKey(form));
      this.session.form = undefined;
    }
    this.session.changed();
  }

  #dismiss(form: Form, event: Event): void {
    const element = (event.target as Element).querySelector("form");
    if (element) this.#drafts.set(this.#draftKey(form), new FormData(element));
    this.#error = undefined;
    if (this.session.form === form) this.session.form = undefined;
    this.session.changed();
  }

  #draftKey({ modal }: Form): string {
    return `${this.session.state.me.id} ${modal.custom_id}`;
  }
}

async function readFields({ modal }: Form, data: FormData): Promise<Fields> {
  const fields: Fields = {};
  for (const part of modal.components) {
    if (part.type !== Type.Label) continue;
    const { type, custom_id: name } = part.component;
    if (type === Type.TextInput) fields[name] = String(data.get(name));
    else if (type === Type.Checkbox) fields[name] = data.has(name);
    else if (type === Type.FileUpload) fields[name] = await filesIn(data, name);
    else fields[name] = data.getAll(name).map(String).filter(Boolean);
  }
  return fields;
}

/** Lit passes the element before it is in the page. */
function show(dialog?: Element): void {
  if (dialog instanceof HTMLDialogElement) queueMicrotask(() => dialog.showModal());
}

function submitOnControlEnter(event: KeyboardEvent): void {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey))
    (event.currentTarget as HTMLFormElement).requestSubmit();
}
