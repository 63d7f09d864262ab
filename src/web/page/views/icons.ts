import { html } from "lit";

const icon = (path: string) =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;

export const ICONS = {
  run: icon("M8 5.5v13l10.5-6.5z"),
  passed: icon("m5 12.5 4.5 4.5L19 7.5"),
  failed: icon("m6.5 6.5 11 11m0-11-11 11"),
  skipped: icon("M7 12h10"),
  step: icon("M4 18h5v-4h5v-4h5V5"),
  bulb: icon("M9.5 20h5M9 16.5c0-2.5-3-3.5-3-7a6 6 0 0 1 12 0c0 3.5-3 4.5-3 7z"),
  book: icon("M12 7c-2-2-5-2-8-2v13c3 0 6 0 8 2 2-2 5-2 8-2V5c-3 0-6 0-8 2v13"),
  help: icon("M4 5h16v11h-9l-4 4v-4H4z"),
  left: icon("m14.5 6-6 6 6 6"),
  right: icon("m9.5 6 6 6-6 6"),
  up: icon("m6 14.5 6-6 6 6"),
  down: icon("m6 9.5 6 6 6-6"),
  indent: icon("M4 12h12m-4-4.5 4.5 4.5-4.5 4.5M20 6v12"),
  dedent: icon("M20 12H8m4-4.5L7.5 12l4.5 4.5M4 6v12"),
  undo: icon("M9 5 5 9l4 4M5 9h9a5 5 0 0 1 0 10h-3"),
  enter: icon("M19 6v8H6m4-4-4 4 4 4"),
};
