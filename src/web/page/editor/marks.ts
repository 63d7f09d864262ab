import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { render } from "lit";
import { sentence } from "../views/text.js";

export interface Mark {
  line: number;
  kind: "mistake" | "note" | "current";
  /** Shown under the line. */
  message?: string;
}

class Message extends WidgetType {
  constructor(readonly mark: Mark) {
    super();
  }

  override eq({ mark }: Message): boolean {
    return mark.message === this.mark.message && mark.kind === this.mark.kind;
  }

  toDOM(): HTMLElement {
    const element = document.createElement("div");
    element.className = `line-message ${this.mark.kind}`;
    render(sentence(this.mark.message ?? ""), element);
    return element;
  }
}

/** Where a line of `code` is now, since the member may have typed on while the result was on its way. */
export function findLine(doc: Text, code: string, line: number): number | undefined {
  const wanted = code.split("\n")[line - 1];
  const matches = [...doc.iterLines()].flatMap((text, index) => (text === wanted ? index + 1 : []));
  return matches.sort((a, b) => Math.abs(a - line) - Math.abs(b - line))[0];
}

/** The height of the message under the cursor's line, which should stay in sight above a phone's keyboard. */
export const adviceHeight = ({ contentDOM }: EditorView): number =>
  contentDOM.querySelector<HTMLElement>(".cm-activeLine + .line-message")?.offsetHeight ?? 0;

export const setMarks = StateEffect.define<Mark[]>();

function decorate(doc: Text, marks: Mark[]): DecorationSet {
  const ranges = marks.flatMap((mark) => {
    const { from, to } = doc.line(mark.line);
    const line = Decoration.line({ class: `marked ${mark.kind}` }).range(from);
    const message = Decoration.widget({ widget: new Message(mark), block: true, side: 1 }).range(to);
    return mark.message ? [line, message] : [line];
  });
  return Decoration.set(ranges, true);
}

/** A mark moves with its line and stays while the line is edited, so that the advice can be read meanwhile. */
export const marks = StateField.define<Mark[]>({
  create: () => [],
  update(current, { effects, changes, startState, newDoc, docChanged }) {
    for (const effect of effects) if (effect.is(setMarks)) return effect.value;
    if (!docChanged) return current;
    return current.flatMap((mark) => {
      const { from, to, text } = startState.doc.line(mark.line);
      if (changes.touchesRange(from, to) === "cover") return [];
      const start = changes.mapPos(to - text.trimStart().length, 1);
      return { ...mark, line: newDoc.lineAt(start).number };
    });
  },
  provide: (field) =>
    EditorView.decorations.compute([field, "doc"], (state) => decorate(state.doc, state.field(field))),
});
