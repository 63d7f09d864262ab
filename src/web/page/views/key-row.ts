import { insertBracket } from "@codemirror/autocomplete";
import {
  cursorCharLeft,
  cursorCharRight,
  cursorLineDown,
  cursorLineUp,
  indentLess,
  indentMore,
  undo,
} from "@codemirror/commands";
import type { EditorView } from "@codemirror/view";
import { html, type TemplateResult } from "lit";
import { ICONS } from "./icons.js";

interface Key {
  face: string | TemplateResult;
  name: string;
  press(view: EditorView): unknown;
}

/** Does what the same key of a keyboard does, so brackets are closed and `else:` moves out. */
const typing = (text: string, name: string): Key => ({
  face: text,
  name,
  press: (view) =>
    view.dispatch(
      insertBracket(view.state, text) ??
        view.state.update(view.state.replaceSelection(text), {
          userEvent: "input.type",
          scrollIntoView: true,
        }),
    ),
});

const ROWS: Key[][] = [
  [
    typing("self.", "self."),
    typing(".", "Dot"),
    typing(",", "Comma"),
    typing(":", "Colon"),
    typing("(", "Open round bracket"),
    typing(")", "Close round bracket"),
    typing("[", "Open square bracket"),
    typing("]", "Close square bracket"),
    typing("_", "Underscore"),
    typing("=", "Equals"),
  ],
  [
    { face: ICONS.dedent, name: "Dedent", press: indentLess },
    { face: ICONS.indent, name: "Indent", press: indentMore },
    typing('"', "Double quote"),
    typing("'", "Single quote"),
    typing("{", "Open curly bracket"),
    typing("}", "Close curly bracket"),
    { face: ICONS.left, name: "Left", press: cursorCharLeft },
    { face: ICONS.up, name: "Up", press: cursorLineUp },
    { face: ICONS.down, name: "Down", press: cursorLineDown },
    { face: ICONS.right, name: "Right", press: cursorCharRight },
    { face: ICONS.undo, name: "Undo", press: undo },
  ],
];

/** The keys that a phone's keyboard hides or lacks. A keyboard has its own, so Tab skips them. */
export function keyRow(view: EditorView): TemplateResult {
  const button = ({ face, name, press }: Key) => {
    const click = (): void => {
      press(view);
      view.focus();
    };
    return html`<button tabindex="-1" aria-label=${name} @click=${click}>${face}</button>`;
  };
  // If a key took the focus, the phone would close its keyboard.
  return html`<div class="key-row" role="group" aria-label="Keys for code" @mousedown=${(event: Event) => event.preventDefault()}>
    ${ROWS.map((row) => html`<div>${row.map(button)}</div>`)}
  </div>`;
}
