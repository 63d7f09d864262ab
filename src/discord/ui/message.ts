import {
  type APIActionRowComponent,
  type APIButtonComponentWithCustomId,
  type APIButtonComponentWithURL,
  type APIComponentInMessageActionRow,
  type APIEmbed,
  type APISelectMenuOption,
  ButtonStyle,
  ComponentType,
} from "discord.js";
import { cut, excerpt } from "./text.js";

export type Button = APIButtonComponentWithCustomId;
export type LinkButton = APIButtonComponentWithURL;
export type ActionRow = APIActionRowComponent<APIComponentInMessageActionRow>;

export interface AttachedFile {
  name: string;
  /** Never a string, which discord.js would read as a path or an address. */
  attachment: Buffer;
  description?: string;
}

/** What a view returns: plain data, fit for a reply, an edit or a channel post. */
export interface View {
  content?: string;
  embeds?: APIEmbed[];
  components?: ActionRow[];
  files?: AttachedFile[];
}

/** Discord's limits, in characters or items. */
export const MAX = {
  content: 2000,
  title: 256,
  description: 4096,
  fieldValue: 1024,
  footer: 2048,
  embedTotal: 6000,
  customId: 100,
  buttonLabel: 80,
  optionText: 100,
  options: 25,
  rows: 5,
  buttonsInRow: 5,
  formTitle: 45,
  formComponents: 5,
  formInput: 4000,
  altText: 1024,
  threadName: 100,
} as const;

/** Discord may allow larger files, but each file is in memory while it is uploaded. */
export const LARGEST_FILE = 8 * 1024 * 1024;

export const COLOUR = { info: 0x4b8bbe, passed: 0x3ba55d, failed: 0xed4245, notice: 0xf0b232 } as const;

export function button(
  label: string,
  id: string,
  options: { style?: Button["style"]; emoji?: string; disabled?: boolean } = {},
): Button {
  return {
    type: ComponentType.Button,
    style: options.style ?? ButtonStyle.Secondary,
    label: cut(label, MAX.buttonLabel),
    custom_id: id,
    ...(options.emoji && { emoji: { name: options.emoji } }),
    ...(options.disabled && { disabled: true }),
  };
}

/** The button that a member most likely wants next. */
export function mainButton(label: string, id: string, emoji?: string): Button {
  return button(label, id, { style: ButtonStyle.Primary, emoji });
}

/** One row for each group, or more for a long one. Leaves out absent buttons and repeated ids, which Discord refuses. */
export function buttonRows(...groups: (Button | LinkButton | false | undefined)[][]): ActionRow[] {
  const seen = new Set<string>();
  return groups.flatMap((group) => {
    const buttons = group.flatMap((one) =>
      one && ("url" in one || (!seen.has(one.custom_id) && seen.add(one.custom_id))) ? one : [],
    );
    const rows: ActionRow[] = [];
    while (buttons.length > 0)
      rows.push({ type: ComponentType.ActionRow, components: buttons.splice(0, MAX.buttonsInRow) });
    return rows;
  });
}

export function selectRow(
  id: string,
  placeholder: string,
  options: APISelectMenuOption[],
  most?: number,
): ActionRow {
  const fitted = options.slice(0, MAX.options).map((option) => ({
    ...option,
    label: cut(option.label, MAX.optionText),
    description: option.description ? cut(option.description, MAX.optionText) : undefined,
  }));
  return {
    type: ComponentType.ActionRow,
    components: [
      { type: ComponentType.StringSelect, custom_id: id, placeholder, options: fitted, max_values: most },
    ],
  };
}

export function textFile(name: string, text: string): AttachedFile {
  return { name, attachment: Buffer.from(text) };
}

/** An embed whose author and footer are plain text. Empty parts are left out, since Discord refuses them. */
interface EmbedParts extends Pick<APIEmbed, "color" | "title" | "description" | "fields" | "image"> {
  author?: string | false;
  footer?: string | false;
}

export function embed({ color = COLOUR.info, author, description, footer, ...rest }: EmbedParts): APIEmbed {
  return {
    ...rest,
    color,
    author: author ? { name: cut(author, MAX.title) } : undefined,
    description: description || undefined,
    footer: footer ? { text: footer } : undefined,
  };
}

/** A message with one embed. */
export function card({ components, files, ...parts }: EmbedParts & Pick<View, "components" | "files">): View {
  return { embeds: [embed(parts)], components, files };
}

/** Code for a `card`, with a file that holds all of it if it is too long to show. */
export function codeOrFile(code: string, name: string, size: { limit: number; lines?: number }) {
  const { markdown, whole } = excerpt(code, { ...size, language: "python" });
  return { description: markdown, files: whole ? [] : [textFile(name, code)] };
}

/** A short Markdown message that is neither a pass nor a failure. */
export function notice(markdown: string, ...buttons: (Button | LinkButton | false | undefined)[]): View {
  return {
    embeds: [{ color: COLOUR.notice, description: cut(markdown, MAX.description) }],
    components: buttonRows(buttons),
  };
}
