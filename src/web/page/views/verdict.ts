import { html, nothing, type TemplateResult } from "lit";
import type { CheckResult, Failure, Verdict } from "../../../grading/results.js";
import type { PageVerdict } from "../../page-data.js";
import { exerciseAddress } from "../link.js";
import type { Workspace } from "../workspace.js";
import { button } from "./button.js";
import {
  comparison,
  detail,
  diagnosisCards,
  errorLineButton,
  pointerCard,
  repairNotes,
  STOPPED,
  stepButton,
  traceback,
} from "./feedback.js";
import { ICONS } from "./icons.js";
import { hintButton, solutionButton } from "./task.js";
import { plural, sentence } from "./text.js";

const STATES = { passed: "Passed", failed: "Failed", skipped: "Not run" };

export function verdictSummary({ verdict, checks }: Verdict): string {
  if (verdict === "passed") return checks.length > 1 ? `All ${checks.length} checks passed` : "Passed";
  const passed = checks.filter(({ status }) => status === "passed").length;
  return verdict === "failed" ? `${passed} of ${plural(checks.length, "check")} passed` : STOPPED[verdict];
}

function failureDetails({
  summary,
  isSummaryRedundant,
  ran,
  input,
  expected,
  got,
  error,
  printed,
  compared,
}: Failure): TemplateResult {
  return html`${isSummaryRedundant ? nothing : html`<p>${sentence(summary)}</p>`}
    <dl class="details">
      ${detail("I typed", input || undefined, { isPython: false })}
      ${detail("I ran", ran)} ${comparison(expected, error ? undefined : got)}
      ${detail("Your code raised", error && traceback(error), { isPython: false, tone: "got" })}
      ${detail("The value that was compared", compared && `>>> ${compared.source}\n${compared.value}`)}
      ${detail("Your code printed", printed || undefined, { isPython: false })}
    </dl>`;
}

/** On a phone, this keeps the failure within reach above the code. */
export function verdictReminder({ verdict }: PageVerdict): unknown {
  const { failure } = verdict;
  if (!failure) return nothing;
  return html`<details class="reminder on-phone">
    <summary>${ICONS.failed}<span>${failure.check ? sentence(failure.check) : verdictSummary(verdict)}</span>${ICONS.down}</summary>
    ${failureDetails(failure)}
  </details>`;
}

const checkRow = ({ name, status }: CheckResult): TemplateResult =>
  html`<li class=${status}><span role="img" aria-label=${STATES[status]}>${ICONS[status]}</span><span>${sentence(name)}</span></li>`;

function rewardView(reward: NonNullable<PageVerdict["reward"]>): TemplateResult {
  const { points, bonus, withheld, totalPoints, streak, finishedLesson, solvedRequestId } = reward;
  const figure = (value: string, name: string) => html`<li><b>${value}</b> ${name}</li>`;
  const why = withheld === "solution-opened" ? "you opened the solution first" : "you had solved it before";
  return html`<ul class="reward">
      ${points > 0 ? figure(`+${points}`, "points") : nothing}
      ${bonus > 0 ? figure(`+${bonus}`, "daily bonus") : nothing}
      ${figure(totalPoints.toLocaleString("en"), "points in all")}
      ${streak.length > 0 ? figure(plural(streak.length, "day"), "streak") : nothing}
    </ul>
    ${withheld && points + bonus === 0 ? html`<p class="aside">There are no points for this exercise, because ${why}.</p>` : nothing}
    ${finishedLesson ? html`<p>You have finished the lesson <b>${sentence(finishedLesson)}</b>!</p>` : nothing}
    ${solvedRequestId ? html`<p>Your question in Discord is now solved. If somebody helped you, press <b>Say thanks</b> under it.</p>` : nothing}`;
}

function nextView({ link }: Workspace, { next }: PageVerdict): unknown {
  if (!next) return nothing;
  return next.isCode
    ? html`<a class="button primary" href=${exerciseAddress(link, next.id)}><span>Next exercise: ${sentence(next.title)}</span>${ICONS.right}</a>`
    : html`<p>The next exercise, <b>${sentence(next.title)}</b>, needs no editor. Open it in Discord with <code>/exercise</code>.</p>`;
}

function designView(workspace: Workspace, { verdict }: PageVerdict): unknown[] {
  const { notes = [], improvements = [], code } = verdict;
  return [
    ...improvements.map(
      (title) =>
        html`<p><b>You improved the design.</b> Your code no longer has this: ${sentence(title)}.</p>`,
    ),
    ...notes.map((note) => pointerCard(workspace, code, "A design note on", note)),
  ];
}

function teachingButton(workspace: Workspace, page: NonNullable<PageVerdict["teaching"]>): TemplateResult {
  const read = () => workspace.showDialog({ kind: "reading", ...page });
  return html`<button class="teaching" @click=${read}>${ICONS.book}<span>Read: ${sentence(page.title)}</span></button>`;
}

export function verdictView(workspace: Workspace, graded: PageVerdict): TemplateResult {
  const { verdict, reward, attemptId, canStep, hasMore, teaching, origin } = graded;
  const { failure, diagnoses, checks, repairs, code } = verdict;
  const ask = () => workspace.showDialog({ kind: "ask", attemptId });
  const buttons = failure
    ? [
        errorLineButton(workspace, verdict),
        canStep ? stepButton(workspace) : nothing,
        hintButton(workspace),
        button("Ask for help", ask, { icon: ICONS.help }),
      ]
    : [nextView(workspace, graded), solutionButton(workspace)];
  return html`<h2 class="headline ${failure ? "bad" : "good"}">${failure ? ICONS.failed : ICONS.passed}${verdictSummary(verdict)}</h2>
    ${reward ? rewardView(reward) : nothing}
    ${diagnosisCards(workspace, code, diagnoses)}
    ${origin ? pointerCard(workspace, code, "The value came from", origin) : nothing}
    ${failure && hasMore && diagnoses.length === 0 ? html`<p class="aside searching">Looking for the mistake…</p>` : nothing}
    ${failure ? html`<div class="card">${failure.check ? html`<h3>${sentence(failure.check)}</h3>` : nothing}${failureDetails(failure)}</div>` : nothing}
    ${graded.offersHint ? html`<p>Stuck? A hint may help.</p>` : nothing}
    <div class="buttons">${buttons}</div>
    ${designView(workspace, graded)}
    ${teaching ? teachingButton(workspace, teaching) : nothing}
    ${checks.length > 0 ? html`<ul class="checks" aria-label="Checks">${checks.map(checkRow)}</ul>` : nothing}
    ${repairNotes(repairs)}`;
}
