import { html, nothing, type TemplateResult } from "lit";
import type { Tab, Workspace } from "../workspace.js";
import { button } from "./button.js";
import { copyButton, NEW_LINK } from "./closed.js";
import { consoleView } from "./console.js";
import { dialogView } from "./dialogs.js";
import { ICONS } from "./icons.js";
import { keyRow } from "./key-row.js";
import { stepperView } from "./stepper.js";
import { taskView } from "./task.js";
import { sentence } from "./text.js";
import { verdictReminder, verdictSummary, verdictView } from "./verdict.js";

const TABS: [Tab, string][] = [
  ["task", "Task"],
  ["code", "Code"],
  ["result", "Result"],
];

export function layout(workspace: Workspace): TemplateResult {
  const { opened, editor, stepping, result, tab } = workspace;
  return html`<div class="app ${stepping ? "is-stepping" : ""}" data-tab=${tab}>
    <header>
      <div class="title">
        <img src="icon.svg" alt="Dunder" width="28" height="28" />
        <h1>${sentence(opened.title)}</h1>
        ${saveState(workspace)}
      </div>
      ${tabs(workspace)} ${actions(workspace)}
    </header>
    <main>
      <div class="notices">${notices(workspace)}</div>
      <section id="task" aria-label="Task" tabindex="0">${taskView(workspace)}</section>
      <section id="code" aria-label="Code">
        ${result?.kind === "verdict" && !stepping ? verdictReminder(result) : nothing}
        ${editor.view.dom} ${keyRow(editor.view)}
        <p id="editor-keys"><kbd>Tab</kbd> indents. To leave the editor, press <kbd>Esc</kbd> and then <kbd>Tab</kbd>.</p>
      </section>
      <section id="result" aria-label="Result" tabindex="0">${resultView(workspace)}</section>
      ${stepping ? stepperView(workspace, stepping) : nothing}
      <p class="for-screen-readers" role="status">${result?.kind === "verdict" ? verdictSummary(result.verdict) : ""}</p>
    </main>
    ${dialogView(workspace)}
  </div>`;
}

function tabs(workspace: Workspace): TemplateResult {
  function move(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const at = TABS.findIndex(([tab]) => tab === workspace.tab);
    const [next] = (step && TABS.at((at + step) % TABS.length)) || [];
    if (!next) return;
    workspace.showTab(next);
    document.querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus();
  }
  const tabButton = ([tab, label]: [Tab, string]) => {
    const isSelected = tab === workspace.tab;
    return html`<button role="tab" aria-controls=${tab} aria-selected=${isSelected} tabindex=${isSelected ? 0 : -1} @click=${() => workspace.showTab(tab)}>${label}</button>`;
  };
  return html`<div class="tabs" role="tablist" aria-label="Parts of the page" @keydown=${move}>${TABS.map(tabButton)}</div>`;
}

function actions(workspace: Workspace): TemplateResult {
  const { busy, opened } = workspace;
  const run = button("Run", () => workspace.run(), {
    icon: ICONS.run,
    style: opened.exercise ? undefined : "primary",
    isBusy: busy === "run",
    title: "Run your code (Ctrl+Enter)",
  });
  const submit = button("Submit", () => workspace.submit(), {
    style: "primary",
    isBusy: busy === "submit",
    title: "Check your answer (Ctrl+Shift+Enter)",
  });
  return html`<div class="actions">${opened.canRun ? run : nothing}${opened.exercise ? submit : nothing}</div>`;
}

function saveState({ draft }: Workspace): TemplateResult {
  if (draft.problem || draft.conflict) return html`<span class="save-state bad">Not saved</span>`;
  return html`<span class="save-state">${draft.isSaved ? html`${ICONS.passed}Saved` : "Saving…"}</span>`;
}

const notice = (text: string, ...controls: unknown[]): TemplateResult =>
  html`<div class="notice" role="alert"><p>${sentence(text)}</p>${controls}</div>`;

function notices(workspace: Workspace): unknown {
  const { api, draft, problem, dialog } = workspace;
  const kept = draft.isBackedUp ? "This browser keeps it meanwhile." : "Keep this page open, or copy it.";
  if (api.hasEnded)
    return notice(
      `This link has expired. ${NEW_LINK} ${draft.isSaved ? "Your code is saved." : `Your code is not saved. ${kept}`}`,
      copyButton(draft.code),
    );
  if (problem && !dialog)
    return notice(
      problem,
      button("Close", () => workspace.dismissProblem()),
    );
  return draft.problem ? notice(`Your code is not saved. ${kept} ${draft.problem}`) : nothing;
}

function resultView(workspace: Workspace): TemplateResult {
  const { result, opened } = workspace;
  if (result) return result.kind === "run" ? consoleView(workspace, result) : verdictView(workspace, result);
  return html`<div class="empty">
    <h2>Nothing has run yet</h2>
    ${opened.canRun ? html`<p><b>Run</b> shows what your code prints, and lets you try it out line by line.${opened.exercise ? " It is not an attempt." : ""}</p>` : nothing}
    ${opened.exercise ? html`<p><b>Submit</b> checks your answer.</p>` : nothing}
  </div>`;
}
