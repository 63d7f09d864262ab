import type { APIEmbedField, APISelectMenuOption } from "discord.js";
import type { Picture } from "../../../diagram/painter.js";
import { asTerminalShows } from "../../../grading/terminal-output.js";
import type { Trace, TraceStep } from "../../../grading/trace.js";
import { CHECK, MAIN_PROGRAM } from "../../../grading/trace-names.js";
import { buttonId, type RouteArgs, selectId } from "../../routes.js";
import { drawButton } from "../buttons.js";
import { button, buttonRows, card, MAX, mainButton, selectRow, type View } from "../message.js";
import { codeBlock, cut, fit, inlineCode, lines, paragraphs, plain, plural, sentence } from "../text.js";
import { PICTURE_IMAGE, pictureFile } from "./picture-view.js";

const LINES_SHOWN = 7;
/** The lines around the step's own are cut to a phone's width, so that they do not wrap. */
const NEARBY_LINE_LENGTH = 34;
const LINE_LENGTH = 160;
const OUTPUT_LINES = 6;
const OUTPUT_LENGTH = 400;

/** `objects` is set while the member wants to see the objects at each step. */
export type StepPosition = RouteArgs<"buttons", "step">;

/** One step of a recorded run. `picture` is absent when the step has no objects, or none are wanted. */
export function stepView(trace: Trace, position: StepPosition, picture?: Picture): View {
  const { index, objects } = position;
  const step = trace.steps[index];
  if (!step) throw new RangeError(`The trace has no step ${index}.`);
  const isLast = index === trace.steps.length - 1;
  const idAt = (to: number): string => buttonId("step", { ...position, index: to });
  return card({
    title: `👣 Step ${index + 1} of ${trace.steps.length}`,
    description: paragraphs(
      trace.check && `In the check **${fit(trace.check.name, 150, sentence)}**`,
      codeWindow(trace, step),
      describeStep(trace, step),
    ),
    fields: [
      { name: "What changed", value: changesBlock(step) },
      { name: "Call stack", value: stackBlock(trace, step) },
      ...outputField(trace, index),
      ...(isLast ? [endingField(trace)] : []),
    ],
    image: picture && PICTURE_IMAGE,
    footer: objects && !picture && "There are no objects to draw at this step.",
    files: picture ? [pictureFile(picture)] : [],
    components: [
      ...buttonRows(
        [
          button("Back", idAt(index - 1), { emoji: "◀️", disabled: index === 0 }),
          { ...mainButton("Next", idAt(index + 1), "▶️"), disabled: isLast },
        ],
        [
          objects
            ? button("Hide objects", buttonId("step", { ...position, objects: undefined }), { emoji: "🖼️" })
            : drawButton(buttonId("step", { ...position, objects: "objects" })),
        ],
      ),
      ...(trace.steps.length > 2
        ? [selectRow(selectId("step", position), "Jump to a step", jumps(trace))]
        : []),
    ],
  });
}

type Call = TraceStep["stack"][number];

const innermost = ({ stack }: TraceStep): Call => stack.at(-1) ?? { function: MAIN_PROGRAM, line: 1 };

/** The lines that a call's line number counts. */
function sourceOf({ code, check }: Trace, call: Call): string[] {
  if (call.function !== CHECK) return code.trimEnd().split("\n");
  return check?.lines.map((source) => source.replace(/\n.*/s, " …")) ?? [];
}

/** The lines around the step's own. They are moved left, because a phone shows few columns. */
function codeWindow(trace: Trace, step: TraceStep): string | undefined {
  const call = innermost(step);
  const source = sourceOf(trace, call);
  const start = Math.max(0, Math.min(call.line - Math.ceil(LINES_SHOWN / 2), source.length - LINES_SHOWN));
  const shown = source.slice(start, start + LINES_SHOWN).map((line) => line.replaceAll("\t", "    "));
  if (shown.length === 0) return undefined;
  const margin = Math.min(...shown.filter((line) => line.trim() !== "").map((line) => line.search(/\S/)));
  // The pointing hand is about two columns wide.
  const width = Math.max(2, String(start + shown.length).length);
  const rows = shown.map((line, at) => {
    const number = start + at + 1;
    if (number === call.line) return `${"👉".padStart(width)} ${cut(line.slice(margin), LINE_LENGTH)}`;
    const label = call.function === CHECK ? "" : String(number);
    return `${label.padStart(width)} ${cut(line.slice(margin), NEARBY_LINE_LENGTH)}`.trimEnd();
  });
  return codeBlock(rows.join("\n"), "python");
}

function describeStep({ check }: Trace, step: TraceStep): string {
  const call = innermost(step);
  const ofCheck = check?.lines.length ? "This line of the check" : "The test";
  const who = call.function === CHECK ? ofCheck : `**Line ${call.line}**`;
  const { action, isContinued } = step;
  if (!action) return `${who} ${isContinued ? "has finished, after the call" : "has run"}.`;
  const subject = fit(action.subject, 200, inlineCode);
  if (action.kind !== "returns") return `${who} ${action.kind} ${subject}.`;
  const name = fit(call.function, 200, inlineCode);
  return `${who} has run, and ${name} ${call.function.endsWith("__init__") ? "has finished" : `returns ${subject}`}.`;
}

function changesBlock({ changes, moreChanges, isPartlyCompared }: TraceStep): string {
  if (changes.length === 0)
    return isPartlyCompared ? "Nothing that I saw. Some values are too large for me to compare." : "Nothing.";
  const rows = changes.map(({ name, value, before }) =>
    value === null
      ? `# ${name} is gone`
      : lines(`${name} = ${value}`, before !== null && `  # was ${before}`),
  );
  const text = lines(...rows, moreChanges > 0 && `# and ${plural(moreChanges, "more change")}`);
  return fit(text, MAX.fieldValue, (part) => codeBlock(part, "python"));
}

function stackBlock({ check }: Trace, { stack, moreCalls, action }: TraceStep): string {
  const rows = stack.map(({ function: name, line }) => {
    if (name === CHECK) return check?.lines.length ? "the check" : "the test";
    return `${name === MAIN_PROGRAM ? "your program" : name}, line ${line}`;
  });
  if (moreCalls > 0) rows.unshift(plural(moreCalls, "earlier call"));
  if (action?.kind === "calls") rows.push(`${action.subject} starts`);
  return fit(rows.join("\n└ "), MAX.fieldValue, codeBlock);
}

function outputField({ steps }: Trace, index: number): APIEmbedField[] {
  const printed = steps.slice(0, index + 1).map((step) => step.printed);
  const output = asTerminalShows(printed.join("")).replace(/\n$/, "");
  if (printed.every((text) => text === "")) return [];
  const end = output.split("\n").slice(-OUTPUT_LINES).join("\n").slice(-OUTPUT_LENGTH);
  const name = end === output ? "Output so far" : "Output so far (its end)";
  return [{ name, value: fit(end, MAX.fieldValue, codeBlock) }];
}

function endingField({ ending: { summary, expected, got } }: Trace): APIEmbedField {
  const block = (text: string): string => fit(text, 250, (part) => codeBlock(part, "python"));
  return {
    name: "🏁 The end",
    value: paragraphs(
      fit(summary, 400, sentence),
      ...(expected === undefined ? [] : ["Expected", block(expected), "Got"]),
      got !== undefined && block(got),
    ),
  };
}

/** The first and the last step, and evenly chosen ones between them. Lines of the top level are preferred. */
function jumps(trace: Trace): APISelectMenuOption[] {
  const all = trace.steps.map((step, index) => ({ step, index }));
  const topLevel = all.filter(
    ({ step, index }) =>
      (step.stack.length === 1 && !step.isContinued) || index === 0 || index === all.length - 1,
  );
  const longestGap = Math.max(...topLevel.map(({ index }, at) => index - (topLevel[at - 1]?.index ?? 0)));
  const pool = all.length <= MAX.options || longestGap > MAX.options ? all : topLevel;
  const count = Math.min(MAX.options, pool.length);
  return Array.from(
    { length: count },
    (_, at) => pool[Math.round((at * (pool.length - 1)) / (count - 1))],
  ).flatMap((each) => {
    if (!each) return [];
    const call = innermost(each.step);
    const source = sourceOf(trace, call)[call.line - 1]?.trim();
    return {
      label: `Step ${each.index + 1}${each.index === all.length - 1 ? " (the end)" : ""}`,
      description: source && plain(source),
      value: String(each.index),
    };
  });
}
