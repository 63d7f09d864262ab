import type { Typed } from "../../grading/results.js";
import type { PagePassage, PageVerdict } from "../page-data.js";
import type { ResponseOf } from "../routes.js";
import { type Api, messageOf, UNREACHABLE } from "./api.js";
import { DraftKeeper } from "./draft-keeper.js";
import { CodeEditor } from "./editor/code-editor.js";
import type { Link } from "./link.js";
import { type Result, resultMarks, type Stepping, snapshotIndex, stepMarks } from "./result.js";
import { StepPictures } from "./step-pictures.js";
import { unsentStore } from "./unsent.js";

const SAVE_WAIT_MS = 10_000;

export type Tab = "task" | "code" | "result";
export type Activity = "run" | "submit" | "step" | "other";

export type Dialog =
  | { kind: "solution-cost"; cost: number }
  | { kind: "reading"; title: string; passages: PagePassage[] }
  | { kind: "ask"; attemptId: string }
  | { kind: "asked" }
  | { kind: "start-over" };

const newSeed = (): number => Math.floor(Math.random() * 2 ** 31);

/** The state of the page, and everything that a member can do on it. The views only read it. */
export class Workspace {
  readonly editor: CodeEditor;
  readonly draft: DraftKeeper;
  tab: Tab;
  /** What the page waits for. It asks for one thing at a time, as the sandbox runs one job for each member. */
  busy?: Activity;
  /** Why the last thing that the member asked for did not happen. */
  problem?: string;
  result?: Result;
  stepping?: Stepping & { pictures: StepPictures };
  dialog?: Dialog;

  constructor(
    readonly api: Api,
    readonly link: Link,
    readonly opened: ResponseOf<"open">,
    /** Draws the page before it returns. */
    readonly redraw: () => void,
  ) {
    this.draft = new DraftKeeper(opened.draft, {
      save: async (draft) => {
        const saved = await api.call("save", { target: link.target, ...draft }, SAVE_WAIT_MS);
        if (this.problem === UNREACHABLE) this.problem = undefined;
        return saved;
      },
      unsent: unsentStore(link, opened.owner),
      show: (code) => this.editor.show(code),
      changed: redraw,
    });
    this.editor = new CodeEditor(this.draft.code, (code) => {
      // The recorded steps belong to the old text. The editor takes no other change while it reports this one.
      if (this.stepping) queueMicrotask(() => this.stopStepping());
      this.draft.typed(code);
    });
    if (this.draft.code === opened.draft.code) this.editor.fold(opened.exercise?.earlierLines ?? []);
    this.tab = opened.exercise && this.draft.code === opened.starter ? "task" : "code";
  }

  showTab(tab: Tab): void {
    this.tab = tab;
    this.redraw();
    if (tab === "code") this.editor.scrollToMark();
  }

  showDialog(dialog: Dialog | undefined): void {
    this.dialog = dialog;
    this.dismissProblem();
  }

  dismissProblem(): void {
    this.problem = undefined;
    this.redraw();
  }

  goToLine(code: string, line: number): void {
    this.showTab("code");
    this.editor.goTo(code, line);
  }

  /** Takes over what was typed, solved or revealed elsewhere meanwhile. A failure shows at the next save. */
  async refreshDraft(): Promise<void> {
    const load = async () => {
      const { draft, exercise } = await this.api.call("open", { target: this.link.target }, SAVE_WAIT_MS);
      this.opened.exercise = exercise;
      return draft;
    };
    await this.draft.refresh(load).catch(() => {});
    this.redraw();
  }

  /** Shows a run from Discord as far as its input had come, unless the member has changed the code since. */
  async resumeRun(): Promise<void> {
    const { typed, starter } = this.opened;
    if (!typed || this.draft.code !== starter) return;
    await this.#run(starter, { lines: typed.lines, seed: typed.seed ?? newSeed(), evaluate: [] });
  }

  run(): Promise<boolean> {
    return this.#run(this.draft.code, { lines: [], seed: newSeed(), evaluate: [] });
  }

  /** Answers the program's `input()` if it waits, and otherwise evaluates the line. False if that failed. */
  enter(line: string): Promise<boolean> {
    if (this.result?.kind !== "run") return Promise.resolve(false);
    const { result, typed } = this.result;
    if (result.outcome === "waiting")
      return this.#run(result.code, { ...typed, lines: [...typed.lines, line] });
    // A line that never finished would stop every replay.
    const finished = result.outcome === "finished" || result.outcome === "error" ? typed.evaluate : [];
    return this.#run(this.draft.code, { ...typed, evaluate: [...finished, line] });
  }

  submit(): Promise<boolean> {
    const exerciseId = this.link.target.id;
    return this.#do("submit", async () =>
      this.#showVerdict(
        await this.draft.submit((draft) => this.api.call("submit", { exerciseId, ...draft })),
      ),
    );
  }

  get #exerciseId(): string | undefined {
    return this.opened.exercise && this.link.target.id;
  }

  /** Follows the failed check if a verdict is shown, and otherwise the program itself. */
  stepThrough(): Promise<boolean> {
    const { result } = this;
    const { code } = this.draft;
    const { lines, seed } = result?.kind === "run" ? result.typed : { lines: [], seed: newSeed() };
    const followsCheck = result?.kind === "verdict" && result.canStep;
    return this.#do("step", async () => {
      const traced = await this.api.call(
        "trace",
        followsCheck ? { attemptId: result.attemptId } : { code, lines, seed, exerciseId: this.#exerciseId },
      );
      this.stepping = {
        ...traced,
        index: 0,
        pictures: new StepPictures(this.api, traced.traceId, this.redraw),
      };
      this.tab = "code";
      this.moveStep(traced.trace.firstStep ?? 0);
      document.querySelector<HTMLElement>(".stepper input")?.focus();
    });
  }

  moveStep(index: number): void {
    const { stepping } = this;
    if (!stepping) return;
    stepping.index = index;
    if (snapshotIndex(stepping) >= 0) void stepping.pictures.want(snapshotIndex(stepping));
    this.redraw();
    this.editor.mark(stepping.trace.code, stepMarks(stepping.trace.steps[index]));
  }

  stopStepping(): void {
    this.stepping = undefined;
    this.redraw();
    this.#markResult();
  }

  showHint(): Promise<boolean> {
    return this.#do("other", async () => {
      const { hints } = await this.api.call("hint", { exerciseId: this.link.target.id });
      if (this.opened.exercise) this.opened.exercise.hints = hints;
      this.showTab("task");
      const hint = document.querySelector<HTMLElement>(".hints > li:last-child");
      hint?.focus();
      hint?.scrollIntoView({ block: "center" });
    });
  }

  showSolution(givesUpPoints: boolean): Promise<boolean> {
    return this.#do("other", async () => {
      const answer = await this.api.call("solution", { exerciseId: this.link.target.id, givesUpPoints });
      this.dialog =
        "cost" in answer
          ? { kind: "solution-cost", ...answer }
          : { kind: "reading", title: "Solution", ...answer };
      if (givesUpPoints && this.opened.exercise) this.opened.exercise.pointsOnOffer = 0;
    });
  }

  askForHelp(request: { attemptId: string; question: string; disputed: boolean }): Promise<boolean> {
    return this.#do("other", async () => {
      await this.api.call("ask", request);
      this.dialog = { kind: "asked" };
    });
  }

  startOver(): void {
    this.editor.show(this.opened.starter);
    this.dialog = undefined;
    this.showTab("code");
  }

  #run(code: string, typed: Required<Typed>): Promise<boolean> {
    return this.#do("run", async () => {
      const result = await this.api.call("run", { code, ...typed, exerciseId: this.#exerciseId });
      if (result.repairs.length > 0 && this.draft.code === code) this.editor.show(result.code);
      this.#show({ kind: "run", result, typed });
      const prompt = document.querySelector<HTMLElement>(".console input");
      if (result.outcome === "waiting") prompt?.focus();
      if (result.outcome === "waiting" || document.activeElement === prompt)
        prompt?.scrollIntoView({ block: "nearest" });
    });
  }

  #showVerdict(graded: PageVerdict): void {
    if (graded.reward && this.opened.exercise) this.opened.exercise.isSolved = true;
    this.#show({ kind: "verdict", ...graded });
    document.querySelector("#result")?.scrollTo(0, 0);
    void this.#follow(graded);
  }

  /** The search for the mistake, or for a note on the design, may end after the verdict. */
  async #follow({ attemptId, hasMore }: PageVerdict): Promise<void> {
    if (!hasMore) return;
    const later = await this.api.call("feedback", { attemptId }).catch(() => undefined);
    if (this.result?.kind !== "verdict" || this.result.attemptId !== attemptId) return;
    this.result = { kind: "verdict", ...(later?.graded ?? this.result), hasMore: false };
    this.redraw();
    if (!this.stepping) this.#markResult();
  }

  #show(result: Result): void {
    this.result = result;
    this.tab = "result";
    this.stopStepping();
  }

  #markResult(): void {
    const { code, marks } = this.result ? resultMarks(this.result) : { code: "", marks: [] };
    this.editor.mark(code, marks);
  }

  async #do(activity: Activity, action: () => Promise<void>): Promise<boolean> {
    if (this.busy) return false;
    this.busy = activity;
    this.dismissProblem();
    try {
      await action();
      return true;
    } catch (error) {
      this.problem = messageOf(error);
      return false;
    } finally {
      this.busy = undefined;
      this.redraw();
    }
  }
}
