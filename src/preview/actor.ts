import { InteractionResponseType as Callback } from "discord-api-types/v10";
import {
  type Channel,
  type FieldValues,
  type Interaction,
  type Member,
  type Modal,
  NotPossibleError,
  type OptionValues,
  UnansweredError,
  type Upload,
} from "../fake-discord/index.js";
import { controlsOf } from "../fake-discord/message.js";
import type { Action, ActionResult, EncodedFile } from "./protocol.js";
import type { Scene } from "./scene.js";

/** Longer than Discord's 3 seconds, since the preview's machine may be busy loading Python. */
const ACKNOWLEDGE_WITHIN_MS = 15_000;

/** Does what a person did on the page, through the same `Member` that the tests use. */
export class Actor {
  readonly #forms = new Map<string, Modal>();

  constructor(
    private readonly scene: Scene,
    private readonly advance: (days: number) => Promise<void>,
  ) {}

  /** Resolves once the bot has acknowledged. Its messages reach the page with the state. */
  async perform(person: Member, action: Action): Promise<ActionResult> {
    try {
      return await this.#perform(person, action);
    } catch (error) {
      if (error instanceof NotPossibleError) return { error: error.message };
      if (error instanceof UnansweredError) return { error: `${error.message} Try again.` };
      throw error;
    }
  }

  async #perform(person: Member, action: Action): Promise<ActionResult> {
    switch (action.kind) {
      case "command": {
        const options = decodeAll(action.options) as OptionValues;
        return this.#resultOf(person.command(action.name, options, this.#channel(person, action)));
      }
      case "autocomplete": {
        const { name, option, typed } = action;
        return { choices: await person.autocomplete(name, option, typed, {}, this.#channel(person, action)) };
      }
      case "click":
        if (this.#hasLostButton(action)) return {};
        return this.#resultOf(person.click({ id: action.messageId }, action.customId));
      case "select":
        return this.#resultOf(person.select({ id: action.messageId }, action.values, action.customId));
      case "menu":
        return this.#resultOf(person.messageMenu(action.name, { id: action.messageId }));
      case "submit": {
        const modal = this.#forms.get(action.formId);
        if (!modal) throw new NotPossibleError("This form has been sent already. Open it again.");
        const result = await this.#resultOf(person.submit(modal, decodeAll(action.fields) as FieldValues));
        this.#forms.delete(action.formId);
        return result;
      }
      case "post":
        person.post(action.content, action.files.map(decodeFile), this.#channel(person, action));
        return {};
      case "delete":
        if (this.scene.discord.world.messages.get(action.messageId)) person.delete({ id: action.messageId });
        return {};
      case "next-day":
      case "next-week":
        await this.advance(action.kind === "next-day" ? 1 : 7);
        return {};
    }
  }

  async #resultOf(interaction: Interaction): Promise<ActionResult> {
    const deadline = setTimeout(() => interaction.expire(), ACKNOWLEDGE_WITHIN_MS);
    const answer = await interaction.acknowledged().finally(() => clearTimeout(deadline));
    if (answer.type !== Callback.Modal) return {};
    this.#forms.set(interaction.id, await interaction.modal());
    return { form: { id: interaction.id, modal: answer.data } };
  }

  /** The second tap of a double tap can arrive after the first has removed the button. */
  #hasLostButton({ messageId, customId }: { messageId: string; customId: string }): boolean {
    const message = this.scene.discord.world.messages.get(messageId);
    return message !== undefined && !controlsOf(message).some((control) => control.custom_id === customId);
  }

  #channel(person: Member, { channelId }: { channelId: string }): Channel {
    const channel = this.scene.channelsOf(person).find(({ id }) => id === channelId);
    if (!channel) throw new NotPossibleError("That channel is no longer there.");
    return channel;
  }
}

const decodeFile = ({ name, base64 }: EncodedFile): Upload => ({ name, data: Buffer.from(base64, "base64") });

type Value = string | number | boolean | EncodedFile;

function decodeAll(values: Record<string, Value | Value[]>): Record<string, unknown> {
  const decode = (value: Value) => (typeof value === "object" ? decodeFile(value) : value);
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [
      key,
      Array.isArray(value) ? value.map(decode) : decode(value),
    ]),
  );
}
