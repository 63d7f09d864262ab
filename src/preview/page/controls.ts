import { ButtonStyle, ComponentType } from "discord-api-types/v10";
import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import type { Message } from "../../fake-discord/message.js";
import type { ActionRow, Button, Select } from "../../fake-discord/rules/components.js";
import type { State } from "../protocol.js";
import { entities, type Pickable } from "./pickable.js";
import type { Session } from "./session.js";

const STYLES: Record<number, string> = {
  [ButtonStyle.Primary]: "primary",
  [ButtonStyle.Success]: "success",
  [ButtonStyle.Danger]: "destructive",
};

const ENTITY_KINDS = {
  [ComponentType.UserSelect]: "User",
  [ComponentType.RoleSelect]: "Role",
  [ComponentType.ChannelSelect]: "Channel",
} as const;

export function controlRow({ components }: ActionRow, message: Message, session: Session): unknown {
  return html`<discord-action-row>
    ${components.map((control) =>
      control.type === ComponentType.Button
        ? buttonView(control, message.id, session)
        : selectView(control, message.id, session),
    )}
  </discord-action-row>`;
}

export function optionsOf(select: Select, state: State): Pickable[] {
  if (select.type === ComponentType.StringSelect) return select.options;
  return entities(ENTITY_KINDS[select.type], state, select.channel_types).map((option) => ({
    ...option,
    default: select.default_values?.some(({ id }) => id === option.value),
  }));
}

const emoji = (control: Pick<Pickable, "emoji">): unknown =>
  control.emoji?.name ? html`<span class="emoji" aria-hidden="true">${control.emoji.name}</span>` : nothing;

function buttonView(button: Button, messageId: string, session: Session): unknown {
  const { custom_id: customId, disabled = false } = button;
  return html`<discord-button
    .type=${STYLES[button.style] ?? "secondary"}
    .url=${button.url}
    .disabled=${disabled}
    aria-disabled=${disabled}
    @click=${() => customId && !disabled && session.act({ kind: "click", messageId, customId })}
  >${emoji(button)}${button.label}</discord-button>`;
}

function selectView(select: Select, messageId: string, session: Session): unknown {
  const options = optionsOf(select, session.state);
  const send = (values: string[]) =>
    session.act({ kind: "select", messageId, customId: select.custom_id, values });
  const sendTicked = (event: Event) => {
    const ticked = (event.target as Element).parentElement?.querySelectorAll<HTMLInputElement>(
      "input:checked",
    );
    return send([...(ticked ?? [])].map(({ value }) => value));
  };
  const describe = (option: Pickable) =>
    html`<span>${emoji(option)}${option.label}${option.description ? html`<small>${option.description}</small>` : nothing}</span>`;
  const chosen = options.filter((option) => option.default).map(({ label }) => label);
  const reveal = (event: Event) =>
    (event.target as Element).querySelector(":scope[open] .popup")?.scrollIntoView({ block: "nearest" });
  return html`<details class="menu select" ?inert=${select.disabled} @toggle=${reveal}>
    <summary>${chosen.join(", ") || select.placeholder || "Make a selection"}</summary>
    <div class="popup">
      ${
        (select.max_values ?? 1) === 1
          ? options.map(
              (option) => html`<button @click=${() => send([option.value])}>${describe(option)}</button>`,
            )
          : html`${options.map(
              (option) =>
                html`<label><input type="checkbox" .value=${option.value} .checked=${live(option.default ?? false)} />${describe(option)}</label>`,
            )}<button class="done" @click=${sendTicked}>Done</button>`
      }
    </div>
  </details>`;
}
