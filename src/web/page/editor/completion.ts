import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { localCompletionSource } from "@codemirror/lang-python";
import { ensureSyntaxTree, syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";

const LONGEST_PARSE_MS = 500;
const NAME = /^[\p{L}\p{N}_]*$/u;
/** Underscores are slow to type on a phone, and a misspelled special method fails without an error. */
const SPECIAL_METHODS = "init repr str eq lt hash len iter next getitem contains add call enter exit"
  .split(" ")
  .map((name, index) => ({ label: `__${name}__`, boost: -index }));

const textOf = (state: EditorState, { from, to }: SyntaxNode): string => state.sliceDoc(from, to);

/** The methods and class attributes of a class, and the attributes that it sets on `self`. */
function membersOf(state: EditorState, definition: SyntaxNode): string[] {
  const body = definition.getChild("Body");
  const statements = ["FunctionDefinition", "AssignStatement"].flatMap((type) =>
    [body, ...(body?.getChildren("DecoratedStatement") ?? [])].flatMap(
      (each) => each?.getChildren(type) ?? [],
    ),
  );
  const names = statements.flatMap((statement) => statement.getChild("VariableName") ?? []);
  const assigned = textOf(state, definition).matchAll(/\bself\.([\p{L}\p{N}_]+) *(?::[^=\n]+)?=(?!=)/gu);
  return [...names.map((name) => textOf(state, name)), ...Array.from(assigned, ([, name = ""]) => name)];
}

/** The class in which `position` is, and its ancestors in this file. */
function classAndAncestors(state: EditorState, classes: SyntaxNode[], position: number): SyntaxNode[] {
  const family = new Set(classes.filter(({ from }) => from < position).slice(-1));
  for (const child of family) {
    const parents = child.getChild("ArgList")?.getChildren("VariableName") ?? [];
    for (const other of classes) {
      const name = other.getChild("VariableName");
      if (name && parents.some((parent) => textOf(state, parent) === textOf(state, name))) family.add(other);
    }
  }
  return [...family];
}

function ownNames(context: CompletionContext): CompletionResult | null {
  const { state, pos } = context;
  const tree = ensureSyntaxTree(state, state.doc.length, LONGEST_PARSE_MS) ?? syntaxTree(state);
  if (["Comment", "String", "FormatString"].includes(tree.resolveInner(pos, -1).name)) return null;
  const method = context.matchBefore(/\bdef \w*/);
  if (method)
    return method.text.startsWith("def _")
      ? { from: method.from + "def ".length, options: SPECIAL_METHODS }
      : null;
  const access = context.matchBefore(/(?:\b[A-Za-z_]\w*|[)\]])\.\w*/);
  if (!access) return localCompletionSource(context);

  const classes: SyntaxNode[] = [];
  tree.iterate({ enter: ({ name, node }) => void (name === "ClassDefinition" && classes.push(node)) });
  const isSelf = access.text.startsWith("self.");
  // What follows `self.items.` belongs to a list or a string more often than to a class of the member's.
  if (state.sliceDoc(access.from - 1, access.from) === ".") return null;
  const owners = isSelf ? classAndAncestors(state, classes, pos) : classes;
  const names = new Set(owners.flatMap((owner) => membersOf(state, owner)));
  return {
    from: access.from + access.text.indexOf(".") + 1,
    options: [...names].filter((name) => !name.endsWith("__")).map((label) => ({ label })),
  };
}

/** A name that is typed in full is not offered, because the list would cover the next lines for nothing. */
function unfinishedNames(context: CompletionContext): CompletionResult | null {
  const found = ownNames(context);
  if (!found) return null;
  const typed = context.state.sliceDoc(found.from, context.pos);
  const isKnown = (text: string): boolean => found.options.some(({ label }) => label === text);
  return {
    from: found.from,
    options: found.options.filter(({ label }) => label !== typed),
    validFor: (text) => NAME.test(text) && !isKnown(text) && !isKnown(typed),
  };
}

export const completion: Extension = [
  // Nothing is selected at first, so Enter always makes a new line unless the member has chosen a name.
  autocompletion({ override: [unfinishedNames], selectOnOpen: false, icons: false }),
  keymap.of([
    {
      key: "Tab",
      run: (view) =>
        (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) &&
        acceptCompletion(view),
    },
  ]),
];
