import { html, nothing, type TemplateResult } from "lit";
import type { Evaluation, RunResult } from "../../../grading/results.js";
import type { Run } from "../result.js";
import type { Workspace } from "../workspace.js";
import {
  diagnosisCards,
  errorLineButton,
  pointerCard,
  repairNotes,
  STOPPED,
  stepButton,
  traceback,
} from "./feedback.js";
import { ICONS } from "./icons.js";
import { python, sentence } from "./text.js";

const HEADINGS: Record<RunResult["outcome"], string> = {
  finished: "Your code ran",
  waiting: "Your program is waiting for input",
  ...STOPPED,
};

const printedText = (text: string): unknown => (text ? html`<pre>${text.replace(/\n$/, "")}</pre>` : nothing);

function evaluationView(line: string, evaluation: Evaluation | undefined): TemplateResult {
  const { printed = "", value, error } = evaluation ?? {};
  return html`<pre>${python(`>>> ${line}`)}</pre>
    ${printedText(printed)} ${printedText(value ?? "")}
    ${error ? html`<pre class="bad">${traceback(error)}</pre>` : nothing}`;
}

function promptView(workspace: Workspace, { result, typed }: Run): TemplateResult {
  const isWaiting = result.outcome === "waiting";
  async function send(event: Event): Promise<void> {
    event.preventDefault();
    const input = (event.target as HTMLElement).querySelector("input");
    if (!input || (!isWaiting && input.value.trim() === "")) return;
    const line = input.value;
    // What was typed while the answer was on its way stays.
    if ((await workspace.enter(line)) && input.value.startsWith(line))
      input.value = input.value.slice(line.length);
  }
  function recall(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const input = event.target as HTMLInputElement;
    const earlier = [...new Set(isWaiting ? typed.lines : typed.evaluate), ""];
    input.value = earlier[earlier.lastIndexOf(input.value) + step] ?? input.value;
  }
  const label = isWaiting ? "Your answer" : "Try a line of Python";
  return html`<form @submit=${send}>
    <span class="prompt" aria-hidden="true">${isWaiting ? "›" : ">>>"}</span>
    <input aria-label=${label} placeholder=${label} maxlength="1000" enterkeyhint="send" autocomplete="off" autocapitalize="off" autocorrect="off" spellcheck="false" @keydown=${recall} />
    <button class="button quiet" aria-label="Send" @mousedown=${(event: Event) => event.preventDefault()}>${ICONS.enter}</button>
  </form>`;
}

export function consoleView(workspace: Workspace, run: Run): TemplateResult {
  const {
    outcome,
    output,
    outputCut,
    failure,
    evaluations = [],
    diagnoses,
    possibleCauses,
    repairs,
    code,
  } = run.result;
  const isSilent = outcome === "finished" && output === "" && run.typed.evaluate.length === 0;
  return html`<h2 class="headline ${failure ? "bad" : ""}">${failure ? ICONS.failed : ICONS.run}${HEADINGS[outcome]}</h2>
    ${failure && !failure.isSummaryRedundant ? html`<p>${sentence(failure.summary)}</p>` : nothing}
    ${diagnosisCards(workspace, code, diagnoses)}
    <div class="console">
      <div role="log" aria-label="Output">
        ${isSilent ? html`<p class="aside">It printed nothing. Make an object below to try it out, or add lines with <code>print()</code> to your code.</p>` : nothing}
        ${printedText(output)}
        ${outputCut ? html`<p class="aside">Your code printed more than is shown here.</p>` : nothing}
        ${failure?.error ? html`<pre class="bad">${traceback(failure.error)}</pre>` : nothing}
        ${run.typed.evaluate.map((line, index) => evaluationView(line, evaluations[index]))}
      </div>
      ${promptView(workspace, run)}
    </div>
    ${possibleCauses.map((each) => pointerCard(workspace, code, "Perhaps look at", each))}
    ${repairNotes(repairs)}
    <div class="buttons">${errorLineButton(workspace, run.result)}${stepButton(workspace)}</div>`;
}
