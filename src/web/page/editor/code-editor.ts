import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, foldKeymap, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { completion } from "./completion.js";
import { folding, foldLines, unfoldLine } from "./earlier-stages.js";
import { highlighter } from "./highlight.js";
import { indentation } from "./indentation.js";
import { adviceHeight, findLine, type Mark, marks, setMarks } from "./marks.js";

/** CodeMirror, set up for Python on a phone. */
export class CodeEditor {
  readonly view: EditorView;

  constructor(code: string, onChange: (code: string) => void) {
    const nonce = document.querySelector<HTMLMetaElement>("meta[name=style-nonce]")?.content ?? "";
    this.view = new EditorView({
      doc: code,
      extensions: [
        EditorView.cspNonce.of(nonce),
        EditorView.contentAttributes.of({
          "aria-label": "Your code",
          "aria-describedby": "editor-keys",
          tabindex: "0",
        }),
        EditorView.lineWrapping,
        EditorView.scrollMargins.of((view) => ({ top: 24, bottom: Math.max(48, adviceHeight(view)) })),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
        indentation,
        pythonLanguage,
        syntaxHighlighting(highlighter),
        lineNumbers(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        placeholder("Write your code here."),
        history(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        completion,
        folding,
        marks,
        keymap.of([
          ...closeBracketsKeymap,
          // The page runs the code on this key.
          ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
          ...historyKeymap,
          ...foldKeymap,
          indentWithTab,
        ]),
      ],
    });
  }

  /** Shows other text, as one step of Undo. Folds and the cursor stay where its start or its end is the same. */
  show(code: string): void {
    const { state } = this.view;
    const [old, next] = [state.doc.toString(), state.toText(code).toString()];
    const shorter = Math.min(old.length, next.length);
    let [start, end] = [0, 0];
    while (start < shorter && old[start] === next[start]) start++;
    while (start + end < shorter && old.at(-1 - end) === next.at(-1 - end)) end++;
    this.view.dispatch({
      changes: { from: start, to: old.length - end, insert: next.slice(start, next.length - end) },
      effects: setMarks.of([]),
      annotations: isolateHistory.of("full"),
    });
  }

  /** Folds these ranges of lines. Outside them, it selects the first `pass`, or else puts the cursor at the end. */
  fold(ranges: { from: number; to: number }[]): void {
    const { state } = this.view;
    const open = Array.from({ length: state.doc.lines }, (_, index) => state.doc.line(index + 1)).filter(
      ({ number }) => !ranges.some(({ from, to }) => from <= number && number <= to),
    );
    const gap = open.find(({ text }) => text.trimStart() === "pass");
    const selection = gap
      ? { anchor: gap.to - "pass".length, head: gap.to }
      : { anchor: open.at(-1)?.to ?? 0 };
    this.view.dispatch({ selection });
    this.view.dispatch({ effects: foldLines(state, ranges) });
  }

  /** Marks lines of `code`, in place of all earlier marks, and scrolls to the first. */
  mark(code: string, wanted: Mark[]): void {
    const { state } = this.view;
    const found = wanted.flatMap((mark) => {
      const line = findLine(state.doc, code, mark.line);
      return line ? { ...mark, line } : [];
    });
    this.view.dispatch({
      effects: [setMarks.of(found), ...found.flatMap(({ line }) => unfoldLine(state, line))],
    });
    if (!this.view.hasFocus) this.scrollToMark();
  }

  scrollToMark(): void {
    const { state } = this.view;
    const [first] = state.field(marks);
    if (!first) return;
    const y = first.kind === "current" ? "nearest" : "center";
    this.view.dispatch({
      effects: EditorView.scrollIntoView(state.doc.line(first.line).from, { y, yMargin: 48 }),
    });
  }

  /** Puts the cursor at the end of a line of `code`. */
  goTo(code: string, line: number): void {
    const { state } = this.view;
    const number = findLine(state.doc, code, line) ?? Math.min(line, state.doc.lines);
    const anchor = state.doc.line(number).to;
    this.view.dispatch({
      selection: { anchor },
      effects: [...unfoldLine(state, number), EditorView.scrollIntoView(anchor, { y: "center" })],
    });
    this.view.focus();
  }
}
