// The pieces that a run's result and a verdict share.
import { html, nothing, type TemplateResult } from "lit";
import type { PythonError, Repair, RunResult } from "../../../grading/results.js";
import type { Workspace } from "../workspace.js";
import { button } from "./button.js";
import { ICONS } from "./icons.js";
import { codeBlock, sentence } from "./text.js";

const MOST_FRAMES = 4;

export const STOPPED = {
  error: "Your code stopped with an error",
  timeout: "Your code took too long",
  memory: "Your code used too much memory",
  output: "Your code printed too much",
};

export function traceback({ type, message, suggestion, frames }: PythonError): string {
  const places = frames.map(
    ({ line, function: name, source }) =>
      `Line ${line}${/^(<module>)?$/.test(name) ? "" : `, in ${name}`}\n  ${source.trim()}`,
  );
  // Runaway recursion repeats its frames, and the last ones are the most useful.
  const shown = [...new Set(places)].slice(-MOST_FRAMES);
  return [...shown, message ? `${type}: ${message}` : type, suggestion ?? []].flat().join("\n");
}

export const comparison = (expected: string | undefined, got: string | undefined): unknown[] => [
  detail("Expected", expected, { isPython: false, tone: "expected" }),
  detail("Got", got, { isPython: false, tone: "got" }),
];

export const detail = (
  name: string,
  text: string | undefined,
  { isPython = true, tone = "" } = {},
): unknown =>
  text === undefined
    ? nothing
    : html`<div class=${tone}><dt>${name}</dt><dd>${codeBlock(text, isPython)}</dd></div>`;

interface Pointer {
  line: number;
  message: string;
  check?: string;
}

/** A diagnosis or a note, with the line of `code` that it is about. */
export function pointerCard(
  workspace: Workspace,
  code: string,
  heading: string,
  pointer: Pointer,
): TemplateResult {
  const { line, message, check } = pointer;
  const source = code.split("\n")[line - 1]?.trim();
  return html`<div class="card note">
    <div class="card-head">
      <h3>${ICONS.bulb}${heading} line ${line}</h3>
      ${button("Go to line", () => workspace.goToLine(code, line), { style: "quiet" })}
    </div>
    ${check === undefined ? nothing : html`<p>This is why <b>${sentence(check)}</b> fails.</p>`}
    ${source ? codeBlock(source) : nothing}
    <p>${sentence(message)}</p>
  </div>`;
}

export const diagnosisCards = (workspace: Workspace, code: string, diagnoses: Pointer[]): unknown[] =>
  diagnoses.map((each, index) =>
    pointerCard(workspace, code, index === 0 ? "Look at" : "Also look at", each),
  );

/** Leads to the line of an error that no diagnosis explains. */
export function errorLineButton(
  workspace: Workspace,
  { code, diagnoses, failure }: Pick<RunResult, "code" | "diagnoses" | "failure">,
): unknown {
  const line = failure?.error?.frames.at(-1)?.line;
  if (line === undefined || diagnoses.length > 0) return nothing;
  return button(`Go to line ${line}`, () => workspace.goToLine(code, line));
}

export const repairNotes = (repairs: Repair[]): unknown[] =>
  repairs.map(({ message }) => html`<p class="aside">${sentence(message)}</p>`);

export const stepButton = (workspace: Workspace): TemplateResult =>
  button("Step through", () => workspace.stepThrough(), {
    icon: ICONS.step,
    isBusy: workspace.busy === "step",
  });
