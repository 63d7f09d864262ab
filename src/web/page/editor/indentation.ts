import { indentService, indentUnit } from "@codemirror/language";
import { countColumn, type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** `pass` is left out, because members write on under the `pass` of a starter. */
const ENDS_A_BLOCK = /^(return|raise|break|continue)\b/;
const STRING_OR_COMMENT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*/g;

const depthOf = (text: string, tabSize: number): number =>
  countColumn(text, tabSize, text.length - text.trimStart().length);

/**
 * The indentation of a new line in the usual cases. It needs no syntax tree, which lags behind on a slow phone and
 * is unsure about unfinished code. CodeMirror's own rules deal with open brackets, and with `else:`.
 */
const newLineRules = indentService.of(({ simulatedBreak, state, unit }, position) => {
  if (simulatedBreak === null) return undefined;
  const line = state.doc.lineAt(position);
  const before = line.text.slice(0, position - line.from);
  const depth = depthOf(line.text, state.tabSize);
  // A member who has moved out on an empty line stays there.
  if (before.trim() === "") return depth;
  const code = before.replace(STRING_OR_COMMENT, "").trim();
  if (code.split(/[([{]/).length !== code.split(/[)\]}]/).length) return undefined;
  if (code.endsWith(":")) return depth + unit;
  const isWhole = !/["'\\]/.test(code) && line.text.trimEnd().length <= before.length;
  return isWhole && ENDS_A_BLOCK.test(code) ? Math.max(0, depth - unit) : undefined;
});

const MARGIN = Decoration.mark({ class: "margin" });

/** Tells the style sheet each line's indentation. It draws guides, and keeps a wrapped line under its own start. */
const indentationDepths = EditorView.decorations.compute(["doc"], ({ doc, tabSize }) => {
  const depths = new RangeSetBuilder<Decoration>();
  for (let number = 1; number <= doc.lines; number++) {
    const { from, text } = doc.line(number);
    const depth = depthOf(text, tabSize);
    if (depth === 0) continue;
    depths.add(from, from, Decoration.line({ attributes: { style: `--depth: ${depth}` } }));
    depths.add(from, from + text.search(/\S|$/), MARGIN);
  }
  return depths.finish();
});

export const indentation: Extension = [indentUnit.of("    "), newLineRules, indentationDepths];
