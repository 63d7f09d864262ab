// A project's stage is graded as a whole program, but a member edits only the part that the stage is about.
import type { Course } from "./course.js";
import type { CodeExercise } from "./model.js";
import { type Statement, topLevelStatements, usedNames, withoutStringsAndComments } from "./python-text.js";

const isImport = ({ text }: Statement): boolean => /^(?:#.*\n\s*)*(?:import|from)\s/.test(text);
/** Two versions of a class or a function have the same key. */
const keyOf = ({ name, text }: Statement): string => name ?? text;
const keysOf = (code: string): Set<string> => new Set(topLevelStatements(code).map(keyOf));

/** `class Service(Service):` needs the earlier class, so it must not take that one's place. */
const extendsItself = ({ name, text }: Statement): boolean =>
  new RegExp(`^class\\s+${name}\\s*\\([^)]*\\b${name}\\b`, "m").test(text);

/** Whether `written` has its own version of a statement. If it has one of each, it is a whole program. */
function isRepeated({ name, text }: Statement, written: Statement[]): boolean {
  return written.some((each) => each.text === text || (name && each.name === name && !extendsItself(each)));
}

function joined(statements: Statement[]): string {
  const parts = statements.map(({ name, text }, index) => {
    const previous = statements[index - 1];
    if (!previous) return text;
    return `${name || previous.name ? "\n\n" : "\n"}${text}`;
  });
  return parts.join("");
}

/**
 * The whole program of a stage. A class or function in `part` takes the place of the earlier one with its
 * name, so that earlier subclasses inherit from the new version. Everything else is added.
 */
export function joinStage(stage: CodeExercise, earlierCode: string, part: string): string {
  const program = topLevelStatements(earlierCode);
  const written = topLevelStatements(part);
  if (stage.changes === "all" || program.every((earlier) => isRepeated(earlier, written))) return part;

  // Running an earlier statement twice could undo something, as a second `REGISTRY = {}` would.
  const earlierTexts = new Set(program.flatMap(({ name, text }) => (name ? [] : text)));
  let added: Statement[] = [];
  for (const statement of written.filter(({ text }) => !earlierTexts.has(text))) {
    const canReplace = statement.name !== undefined && !extendsItself(statement);
    const replaced = canReplace ? program.findLastIndex(({ name }) => name === statement.name) : -1;
    if (replaced !== -1) {
      // What the member wrote above it may be its base class or its decorator, and so stays above it.
      program.splice(replaced, 1, ...added, statement);
      added = [];
    } else if (isImport(statement)) {
      const afterImports = program.findIndex((each) => !isImport(each));
      program.splice(statement.text.includes("__future__") ? 0 : Math.max(afterImports, 0), 0, statement);
    } else {
      added.push(statement);
    }
  }
  return joined([...program, ...added]);
}

/** The names that a statement defines, assigns or imports. A `*` may import any name. */
function boundNames(statement: Statement): string[] {
  if (statement.name) return extendsItself(statement) ? [] : [statement.name];
  const code = withoutStringsAndComments(statement.text).trim();
  const names = isImport(statement) ? code.replace(/^from\s+\S+/, "") : /^[^=:(]+(?=:.*=|=)/.exec(code)?.[0];
  return names?.match(/(?!(?:import|as)\b)(?<![\p{L}\p{N}_])[\p{L}\p{N}_]+|\*/gu) ?? [];
}

/**
 * Whether `code` needs nothing from the member's earlier code: it has all that it uses, and all that the earlier
 * stages asked for, which is what `modelCode` defines. What it leaves out then counts as deleted.
 */
export function isWholeProgram(code: string, earlierCode: string, modelCode: string): boolean {
  const asked = topLevelStatements(modelCode).filter((each) => !isImport(each));
  const needed = new Set(["*", ...asked.flatMap(boundNames), ...usedNames(code)]);
  const own = topLevelStatements(code).flatMap(boundNames);
  return topLevelStatements(earlierCode)
    .flatMap(boundNames)
    .every((name) => own.includes(name) || !needed.has(name));
}

/**
 * The names of what a stage asks to have changed. Where members choose the names, one of those may be missing from
 * their code. What the others use then stands in for it, as the class that `new_game` makes does for `Game`.
 */
function namesToChange(changes: string[], earlier: Statement[]): string[] {
  const found = earlier.filter(({ name = "" }) => changes.includes(name));
  const isComplete = changes.every((wanted) => found.some(({ name }) => name === wanted));
  return isComplete ? changes : [...changes, ...found.flatMap(({ text }) => usedNames(text))];
}

/** The reverse of `joinStage`: what `program` changes or adds, and what the stage asks to have changed. */
export function stagePart(stage: CodeExercise, earlierCode: string, program: string): string {
  if (stage.changes === "all") return program;
  const earlierStatements = topLevelStatements(earlierCode);
  const changes = namesToChange(stage.changes, earlierStatements);
  const earlier = new Set(earlierStatements.map(({ text }) => text));
  const statements = topLevelStatements(program);
  const part = statements.filter(({ name = "", text }) => changes.includes(name) || !earlier.has(text));
  return part.length === statements.length ? program : joined(part);
}

/**
 * What a member's next part is joined to, once they have edited the part of `program` that `stagePart` gives.
 * It lacks the earlier statements that they have deleted, then or now.
 */
export function keptEarlierCode(
  stage: CodeExercise,
  earlierCode: string,
  program: string,
  part: string,
): string {
  const [inProgram, shown, sent] = [
    keysOf(program),
    keysOf(stagePart(stage, earlierCode, program)),
    keysOf(part),
  ];
  const isKept = (key: string): boolean => inProgram.has(key) && (sent.has(key) || !shown.has(key));
  return joined(topLevelStatements(earlierCode).filter((each) => isKept(keyOf(each))));
}

/**
 * Brings a change of the earlier stages, from `before` to `after`, into a later stage's program. A statement
 * that the member has changed or deleted in that program stays as they left it.
 */
export function withChangedEarlierCode(program: string, before: string, after: string): string {
  const old = new Map(topLevelStatements(before).map((each) => [keyOf(each), each.text]));
  const latest = new Map(topLevelStatements(after).map((each) => [keyOf(each), each]));
  const own = topLevelStatements(program);
  const merged = own.flatMap((each) =>
    old.get(keyOf(each)) === each.text ? (latest.get(keyOf(each)) ?? []) : each,
  );
  let next = 0;
  for (const [key, statement] of latest) {
    const found = merged.findIndex((each) => keyOf(each) === key);
    if (found !== -1) next = found + 1;
    else if (!old.has(key)) merged.splice(next++, 0, statement);
  }
  return joined(merged) === joined(own) ? program : joined(merged);
}

/** From 1, and both ends are included. */
export interface LineRange {
  from: number;
  to: number;
}

/** The lines of `program` that `stagePart` leaves out. */
export function earlierLines(stage: CodeExercise, earlierCode: string, program: string): LineRange[] {
  const shown = new Set(topLevelStatements(stagePart(stage, earlierCode, program)).map(({ text }) => text));
  const lineAt = (offset: number): number => program.slice(0, offset).split("\n").length;
  const ranges: LineRange[] = [];
  let open: LineRange | undefined;
  let end = 0;
  for (const { text } of topLevelStatements(program)) {
    const start = program.indexOf(text, end);
    end = start + text.length;
    if (shown.has(text)) open = undefined;
    else if (open) open.to = lineAt(end);
    else {
      open = { from: lineAt(start), to: lineAt(end) };
      ranges.push(open);
    }
  }
  return ranges;
}

/** What a stage's form opens with the first time. */
export function stageStarter(stage: CodeExercise, earlierCode: string): string {
  const parts = [stagePart(stage, earlierCode, earlierCode), stage.starter.code];
  return parts.filter((code) => code.trim() !== "").join("\n\n");
}

/** The model solutions of the stages before this one, as one program. Empty outside a project. */
export function earlierModelCode(course: Course, exercise: CodeExercise): string {
  return course
    .earlierStages(exercise)
    .reduce((code, stage) => joinStage(stage, code, stage.solution.code), "");
}

/** One of an exercise's own programs as it is graded: in a project, joined to the earlier model solutions. */
export function wholeProgram(course: Course, exercise: CodeExercise, code: string): string {
  return joinStage(exercise, earlierModelCode(course, exercise), code);
}
