import { codeFolding, foldEffect, foldedRanges, unfoldEffect } from "@codemirror/language";
import type { EditorState, Extension, StateEffect } from "@codemirror/state";

export const folding: Extension = codeFolding({
  preparePlaceholder(state, { from, to }): string {
    const definitions = state.sliceDoc(from, to).matchAll(/^(?:class|def) (\w+)/gm);
    const names = Array.from(definitions, ([, name]) => name).join(", ");
    return names ? `Earlier stages: ${names}` : "Earlier stages";
  },
  placeholderDOM(_view, unfold, label: string) {
    const button = document.createElement("button");
    button.className = "earlier-stages";
    button.textContent = label;
    button.onclick = unfold;
    return button;
  },
});

/** `ranges` are line numbers. A single line is left as it is, since its placeholder would be no shorter. */
export const foldLines = (
  { doc }: EditorState,
  ranges: { from: number; to: number }[],
): StateEffect<unknown>[] =>
  ranges
    .filter(({ from, to }) => to > from && to <= doc.lines)
    .map(({ from, to }) => foldEffect.of({ from: doc.line(from).from, to: doc.line(to).to }));

export function unfoldLine(state: EditorState, line: number): StateEffect<unknown>[] {
  const effects: StateEffect<unknown>[] = [];
  const range = state.doc.line(line);
  foldedRanges(state).between(
    range.from,
    range.to,
    (from, to) => void effects.push(unfoldEffect.of({ from, to })),
  );
  return effects;
}
