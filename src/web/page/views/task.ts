import { html, nothing, type TemplateResult } from "lit";
import type { PageExercise } from "../../page-data.js";
import { exerciseAddress } from "../link.js";
import type { Workspace } from "../workspace.js";
import { button } from "./button.js";
import { ICONS } from "./icons.js";
import { passages, plural, prose, sentence } from "./text.js";

const DIFFICULTIES = ["Easy", "Medium", "Hard"];

export function hintButton(workspace: Workspace): unknown {
  const { hints = [], hintCount = 0 } = workspace.opened.exercise ?? {};
  if (hints.length >= hintCount) return nothing;
  return button(hints.length === 0 ? "Hint" : "Next hint", () => workspace.showHint(), { icon: ICONS.bulb });
}

export const solutionButton = (workspace: Workspace): TemplateResult =>
  button("Solution", () => workspace.showSolution(false));

function facts({ label, difficulty, isSolved, pointsOnOffer }: PageExercise): TemplateResult {
  return html`<ul class="facts">
    <li>${label}</li>
    <li><span class="stars" aria-hidden="true">${"★".repeat(difficulty)}</span> ${DIFFICULTIES[difficulty - 1]}</li>
    ${isSolved ? html`<li class="good">${ICONS.passed}Solved</li>` : html`<li>${plural(pointsOnOffer, "point")}</li>`}
  </ul>`;
}

export function taskView(workspace: Workspace): TemplateResult {
  const { opened, link } = workspace;
  const { exercise } = opened;
  const { blockedBy, hints = [] } = exercise ?? {};
  return html`<h2 class="for-screen-readers">Task</h2>
    ${exercise ? facts(exercise) : nothing}
    ${
      blockedBy
        ? html`<p class="card note">This stage builds on your code from <a href=${exerciseAddress(link, blockedBy.id)}>${sentence(blockedBy.title)}</a>. Solve that first.</p>`
        : nothing
    }
    <div class="prose">${opened.passages.length > 0 ? passages(opened.passages) : html`<p>There is no task here. Change the code as you like, and press <b>Run</b>.</p>`}</div>
    ${
      hints.length > 0
        ? html`<ol class="hints">${hints.map((hint, index) => html`<li class="card note prose" tabindex="-1"><h3>${ICONS.bulb}Hint ${index + 1} of ${exercise?.hintCount}</h3>${prose(hint)}</li>`)}</ol>`
        : nothing
    }
    <div class="buttons">
      <span class="on-phone">${button("Write code", () => workspace.showTab("code"), { style: "primary" })}</span>
      ${exercise ? [hintButton(workspace), solutionButton(workspace)] : nothing}
      ${button("Start over", () => workspace.showDialog({ kind: "start-over" }), { style: "quiet" })}
    </div>`;
}
