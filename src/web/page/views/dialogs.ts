import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { ref } from "lit/directives/ref.js";
import type { Dialog, Workspace } from "../workspace.js";
import { button } from "./button.js";
import { codeBlock, passages, plural, sentence } from "./text.js";

interface Contents {
  title: string;
  body: TemplateResult;
  buttons: unknown[];
}

/** Lit calls this before the element is in the page. */
const showModal = (element?: Element): void =>
  queueMicrotask(() => element instanceof HTMLDialogElement && element.isConnected && element.showModal());

function askForm(workspace: Workspace, attemptId: string): TemplateResult {
  function send(event: Event): void {
    event.preventDefault();
    const fields = new FormData(event.target as HTMLFormElement);
    void workspace.askForHelp({
      attemptId,
      question: String(fields.get("question")),
      disputed: fields.has("disputed"),
    });
  }
  return html`<form id="ask" @submit=${send}>
    <label>What did you try, and what is unclear? You need not paste your code.
      <textarea name="question" rows="4" maxlength="1000" required></textarea>
    </label>
    <label class="tick"><input type="checkbox" name="disputed" />I think the check is wrong. Tell the moderators too.</label>
    <p class="aside">The group sees your question in Discord${workspace.opened.isHidden ? ", without your name while you are hidden" : ", with your name"}. Only moderators and members who have solved this can see your code.</p>
  </form>`;
}

function contentsOf(workspace: Workspace, dialog: Dialog): Contents {
  const close = (label: string) => button(label, () => document.querySelector("dialog")?.close());
  switch (dialog.kind) {
    case "solution-cost":
      return {
        title: "Open the solution?",
        body: html`<p>You give up ${plural(dialog.cost, "point")}. You can still solve the exercise for practice.</p>`,
        buttons: [
          close("Keep trying"),
          button("Open it", () => workspace.showSolution(true), { style: "primary" }),
        ],
      };
    case "reading":
      return {
        title: dialog.title,
        body: html`<div class="prose">${passages(dialog.passages)}</div>`,
        buttons: [close("Close")],
      };
    case "ask":
      return {
        title: "Ask for help",
        body: askForm(workspace, dialog.attemptId),
        buttons: [close("Cancel"), html`<button class="button primary" form="ask">Post my question</button>`],
      };
    case "asked":
      return {
        title: "Your question is on its way",
        body: html`<p>Dunder posts it in this exercise's thread in Discord. Look for answers there.</p>`,
        buttons: [close("Close")],
      };
    case "start-over":
      return {
        title: "Start over?",
        body: html`<p>This puts back the code that you started with. Undo in the editor brings yours back, until you leave this page.</p>`,
        buttons: [close("Cancel"), button("Start over", () => workspace.startOver(), { style: "primary" })],
      };
  }
}

function conflictContents({ draft }: Workspace, otherCode: string): Contents {
  return {
    title: "This code was changed somewhere else",
    body: html`<p>The text below was saved from another device or from Discord. Choose which one to go on with. Undo in the editor brings back the other one.</p>${codeBlock(otherCode)}`,
    buttons: [
      button("Use the text above", () => draft.choose("other")),
      button("Keep what I typed here", () => draft.choose("this"), { style: "primary" }),
    ],
  };
}

export function dialogView(workspace: Workspace): unknown {
  const { dialog, draft, problem } = workspace;
  const contents = draft.conflict
    ? conflictContents(workspace, draft.conflict.code)
    : dialog && contentsOf(workspace, dialog);
  if (!contents) return nothing;
  // A conflict needs an answer, because nothing is saved until it has one.
  const closed = ({ target }: Event) =>
    draft.conflict ? showModal(target as Element) : workspace.showDialog(undefined);
  return keyed(
    contents.title,
    html`<dialog aria-labelledby="dialog-title" @close=${closed} ${ref(showModal)}>
      <h2 id="dialog-title">${sentence(contents.title)}</h2>
      <div class="dialog-body" tabindex="0" role="group" aria-labelledby="dialog-title">${contents.body}</div>
      ${problem ? html`<p class="notice" role="alert"><span>${sentence(problem)}</span></p>` : nothing}
      <div class="buttons">${contents.buttons}</div>
    </dialog>`,
  );
}
