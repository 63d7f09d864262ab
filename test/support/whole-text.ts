import type { Message } from "../../src/fake-discord/index.js";

interface Component {
  label?: string;
  placeholder?: string;
  components?: Component[];
}

const labelsOf = ({ label, placeholder, components = [] }: Component): string[] =>
  components.length > 0 ? components.flatMap(labelsOf) : [`[${label ?? placeholder ?? ""}]`];

/**
 * All that a member can read in a message, for `toMatchInlineSnapshot`: its text, the labels of its buttons and
 * menus, and the names of its files. Discord's ids and the addresses of Python's objects differ from run to run,
 * so they are replaced.
 */
export function wholeText(message: Message | undefined): string {
  if (!message) throw new Error("There is no such message.");
  const rows = (message.components as Component[]).map((row) => labelsOf(row).join(" "));
  return [message.text, ...rows, ...message.attachments.map(({ filename }) => `📎 ${filename}`)]
    .join("\n")
    .replace(/<(\/[^:>]+):\d+>/g, "$1")
    .replace(/(?<![.\d])\d{15,}/g, "ID")
    .replace(/ at 0x[\da-f]+>/g, " at ADDRESS>");
}
