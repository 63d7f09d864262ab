import { html, nothing, type TemplateResult } from "lit";
import { codeBlock, sentence } from "./text.js";

export const NEW_LINK =
  'To get a new link, open the exercise in Discord with `/exercise`, or run a program with `/run`. Then press "Open the web editor" in the reply.';

export const copyButton = (code: string): TemplateResult => {
  async function copy({ target }: Event): Promise<void> {
    await navigator.clipboard.writeText(code);
    (target as HTMLElement).textContent = "Copied";
  }
  return html`<button class="button" @click=${copy}>Copy my code</button>`;
};

/** The whole page, when there is nothing to edit. */
export function closedView(
  title: string,
  advice: string,
  { unsent, canRetry }: { unsent?: string; canRetry?: boolean } = {},
): TemplateResult {
  return html`<main class="closed">
    <img src="icon.svg" alt="Dunder" width="56" height="56" />
    <h1>${title}</h1>
    <p>${sentence(advice)}</p>
    ${canRetry ? html`<button class="button primary" @click=${() => location.reload()}>Try again</button>` : nothing}
    ${
      unsent === undefined
        ? nothing
        : html`<h2>Your unsaved code</h2>
          <p>This browser has kept it, and puts it back when the editor next opens here.</p>
          ${codeBlock(unsent)} ${copyButton(unsent)}`
    }
  </main>`;
}
