import { html, nothing, type TemplateResult } from "lit";

interface Look {
  icon?: TemplateResult;
  style?: "primary" | "quiet";
  /** Shows that the page waits for what this button asked for. */
  isBusy?: boolean;
  title?: string;
}

export function button(label: string, press: () => unknown, look: Look = {}): TemplateResult {
  const { icon = nothing, style = "", isBusy = false, title = nothing } = look;
  return html`<button type="button" class="button ${style}" title=${title} aria-busy=${isBusy} @click=${press}>${icon}<span>${label}</span></button>`;
}
