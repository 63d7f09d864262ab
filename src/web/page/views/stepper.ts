import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Box, DiagramRow } from "../../../diagram/snapshot.js";
import { asTerminalShows } from "../../../grading/terminal-output.js";
import type { Trace, TraceStep } from "../../../grading/trace.js";
import { CHECK, MAIN_PROGRAM } from "../../../grading/trace-names.js";
import { snapshotIndex } from "../result.js";
import type { StepPictures } from "../step-pictures.js";
import type { Workspace } from "../workspace.js";
import { button } from "./button.js";
import { comparison, detail } from "./feedback.js";
import { ICONS } from "./icons.js";
import { plural, sentence } from "./text.js";

const BRACKETS: Record<string, string> = { list: "[]", tuple: "()", dict: "{}", set: "{}" };
const DEEPEST_VALUE = 3;

/** A row's value much as Python would print it, with the objects inside it to a small depth. */
function valueText(row: DiagramRow, boxes: Box[], depth = 0): string {
  const box = boxes[row.to ?? -1];
  if (!box) return row.text ?? "";
  if (box.kind === "class" || box.kind === "method") return `<${box.name}>`;
  const brackets = box.kind === "container" ? BRACKETS[box.name] : undefined;
  const isEmptySet = box.name === "set" && box.rows.length === 0;
  const [open, close] = brackets && !isEmptySet ? brackets : [`${box.name}(`, ")"];
  if (depth === DEEPEST_VALUE) return `${open}…${close}`;
  const joiner = box.kind === "instance" ? "=" : /dict|Counter/i.test(box.name) ? ": " : undefined;
  const parts = box.rows.map(
    (each) => (joiner ? each.name + joiner : "") + valueText(each, boxes, depth + 1),
  );
  return `${open}${[...parts, ...(box.more > 0 ? ["…"] : [])].join(", ")}${close}`;
}

function describe({ check }: Trace, { stack, action, isContinued }: TraceStep): string {
  const { function: name = MAIN_PROGRAM, line = 1 } = stack.at(-1) ?? {};
  const subject = name !== CHECK ? `Line ${line}` : check?.lines.length ? "The check" : "The test";
  if (!action) return `${subject} ${isContinued ? "has finished, after the call" : "has run"}.`;
  if (action.kind !== "returns") return `${subject} ${action.kind} \`${action.subject}\`.`;
  return `${subject} has run, and \`${name}\` ${name.endsWith("__init__") ? "has finished" : `returns \`${action.subject}\``}.`;
}

function callsView({ check }: Trace, { stack, moreCalls }: TraceStep): unknown {
  const checkLine = stack.find((call) => call.function === CHECK)?.line;
  const source = checkLine === undefined ? undefined : check?.lines[checkLine - 1];
  const calls = stack
    .filter((call) => call.function !== CHECK)
    .map(({ function: name, line }) => `${name === MAIN_PROGRAM ? "your program" : name}, line ${line}`);
  if (moreCalls > 0) calls.unshift(plural(moreCalls, "earlier call"));
  return [
    detail("The check is at", source),
    calls.length > 1 ? detail("Call stack", calls.join("\n└ "), { isPython: false }) : nothing,
  ];
}

function changesView({ changes, moreChanges, isPartlyCompared }: TraceStep): unknown {
  const rows = changes.map(({ name, value, before }) =>
    value === null ? `# ${name} is gone` : `${name} = ${value}${before === null ? "" : `  # was ${before}`}`,
  );
  if (moreChanges > 0) rows.push(`# and ${plural(moreChanges, "more change")}`);
  if (isPartlyCompared) rows.push("# Some values are too large to compare.");
  return detail("What changed", rows.join("\n") || undefined, { tone: "changed" });
}

function pictureView({ shown, isCurrent }: StepPictures): unknown {
  if (shown?.problem) return html`<p class="aside">${sentence(shown.problem)}</p>`;
  if (!shown?.picture) return nothing;
  const { png, alt } = shown.picture;
  // The picture is drawn at twice its size.
  return html`<img class="diagram ${isCurrent ? "" : "stale"}" srcset="data:image/png;base64,${png} 2x" alt=${alt} />`;
}

export function stepperView(workspace: Workspace, stepping: NonNullable<Workspace["stepping"]>): unknown {
  const { trace, index, pictures } = stepping;
  const step = trace.steps[index];
  if (!step) return nothing;
  const last = trace.steps.length - 1;
  const { variables = [], boxes = [] } = trace.steps[snapshotIndex(stepping)]?.snapshot ?? {};
  const output = asTerminalShows(
    trace.steps
      .slice(0, index + 1)
      .map(({ printed }) => printed)
      .join(""),
  );
  const arrow = (label: string, icon: TemplateResult, to: number) => {
    const isOutside = to < 0 || to > last;
    return html`<button class="button" aria-label=${label} aria-disabled=${isOutside} @click=${() => isOutside || workspace.moveStep(to)}>${icon}</button>`;
  };
  const slide = ({ target }: Event) => workspace.moveStep((target as HTMLInputElement).valueAsNumber);
  const { summary, expected, got } = trace.ending;
  return html`<section class="stepper" aria-label="Step through">
    <div class="card-head">
      <h2>Step ${index + 1} of ${last + 1}</h2>
      ${button("Close", () => workspace.stopStepping(), { style: "quiet" })}
    </div>
    <div class="slider">
      ${arrow("Back", ICONS.left, index - 1)}
      <input type="range" aria-label="Step" aria-valuetext="Step ${index + 1}. ${describe(trace, step)}" min="0" max=${last} .value=${live(String(index))} @input=${slide} />
      ${arrow("Next", ICONS.right, index + 1)}
    </div>
    <div class="step" tabindex="0" role="group" aria-label="This step">
      <p>${sentence(describe(trace, step))}</p>
      ${index === last ? html`<p class="card">${sentence(summary)}</p>` : nothing}
      <dl class="details">
        ${index === last && expected !== undefined ? comparison(expected, got) : nothing}
        ${callsView(trace, step)} ${changesView(step)}
        ${detail("Variables", variables.map((row) => `${row.name} = ${valueText(row, boxes)}`).join("\n") || undefined)}
        ${detail("Output so far", output || undefined, { isPython: false })}
      </dl>
      ${boxes.length > 0 ? pictureView(pictures) : nothing}
    </div>
  </section>`;
}
