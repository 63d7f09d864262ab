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
import { findLine, type Mark, marks, setMarks } from "./marks.js";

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
        EditorView.scrollMargins.of(() => ({ top: 24, bottom: 48 })),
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

  /** Replaces all of the text, as one step of Undo. */
  show(code: string): void {
    const { doc, selection } = this.view.state;
    const insert = this.view.state.toText(code);
    this.view.dispatch({
      changes: { from: 0, to: doc.length, insert },
      selection: { anchor: Math.min(selection.main.head, insert.length) },
      effects: setMarks.of([]),
      annotations: isolateHistory.of("full"),
    });
  }

  /** Folds these ranges of lines, and puts the cursor after the first if the text begins with it. */
  fold(ranges: { from: number; to: number }[]): void {
    const { state } = this.view;
    const firstOpenLine = Math.min(ranges[0]?.from === 1 ? ranges[0].to + 1 : 1, state.doc.lines);
    this.view.dispatch({ selection: { anchor: state.doc.line(firstOpenLine).from } });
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
