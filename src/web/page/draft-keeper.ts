import type { Draft } from "../../practice/types.js";
import type { PageVerdict } from "../page-data.js";
import { ApiError, messageOf } from "./api.js";
import type { unsentStore } from "./unsent.js";

const SAVE_DELAY_MS = 700;
const RETRY_DELAY_MS = 3000;
const UNANSWERED_KEPT = 5;

interface Parts {
  save(draft: Draft): Promise<{ isSaved: boolean; draft: Draft }>;
  unsent: ReturnType<typeof unsentStore>;
  /** Puts other text into the editor, as a step that can be undone. */
  show(code: string): void;
  changed(): void;
}

/** Saves the text as it is typed. It never overwrites a version that the member has not seen. */
export class DraftKeeper {
  code: string;
  /** A newer draft from another device or from Discord's form. Nothing is saved until the member chooses. */
  conflict?: Draft;
  /** Why the last save failed. */
  problem?: string;
  /** Whether the browser holds the text that is not saved. */
  isBackedUp = true;
  #stored: Draft;
  #unanswered: string[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  /** Saves and submissions take turns, because each needs the version that the one before it made. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    stored: Draft,
    private readonly parts: Parts,
  ) {
    const unsent = parts.unsent.read();
    this.#stored = stored;
    this.code = unsent?.code ?? stored.code;
    if (!unsent) return;
    this.#unanswered = unsent.unanswered;
    if (unsent.version !== stored.version && !this.#isOwn(stored)) {
      this.conflict = stored;
      this.#stored = { code: stored.code, version: unsent.version };
    }
    this.#keep();
  }

  get isSaved(): boolean {
    return this.code === this.#stored.code && !this.conflict && this.#unanswered.length === 0;
  }

  typed(code: string): void {
    this.code = code;
    this.#keep();
    this.parts.changed();
  }

  saveNow(): Promise<void> {
    return this.#inTurn(() => this.#save());
  }

  /** A submission stores the text too. The editor then shows it as it was graded, after any repair. */
  submit(send: (draft: Draft) => Promise<PageVerdict>): Promise<PageVerdict> {
    return this.#inTurn(async () => {
      const { code } = this;
      this.#expectAnswerFor(code);
      const graded = await send({ code, version: this.#stored.version }).finally(() => this.#keep());
      const { draft, verdict } = graded;
      if (draft.code === code || draft.code === verdict.code) this.#accept(draft, code);
      else this.#meet(draft);
      return graded;
    });
  }

  /** Looks for a draft that was saved elsewhere. */
  refresh(load: () => Promise<Draft>): Promise<void> {
    return this.#inTurn(async () => {
      const draft = await load();
      if (draft.version !== this.#stored.version) this.#meet(draft);
    });
  }

  /** Ends a conflict. Undo in the editor brings back the text that was not chosen. */
  choose(choice: "this" | "other"): void {
    const { conflict, code } = this;
    if (!conflict) return;
    this.#accept(conflict, code);
    if (choice === "this") this.parts.show(code);
  }

  async #save(): Promise<void> {
    if (this.isSaved || this.conflict) return;
    const { code } = this;
    this.#expectAnswerFor(code);
    try {
      const { isSaved, draft } = await this.parts.save({ code, version: this.#stored.version });
      if (isSaved) this.#accept({ code, version: draft.version });
      else this.#meet(draft);
    } catch (error) {
      this.problem = messageOf(error);
      const isFinal = error instanceof ApiError && [400, 401, 413].includes(error.status);
      if (!isFinal) this.#saveAfter(RETRY_DELAY_MS);
      this.parts.changed();
    }
  }

  /** Deals with a stored draft that this page did not expect. */
  #meet(draft: Draft): void {
    if (this.#isOwn(draft)) this.#accept(draft);
    else if (this.isSaved) this.#accept(draft, this.code);
    else {
      this.conflict = draft;
      this.problem = undefined;
      this.parts.changed();
    }
  }

  /** Takes `draft` as the stored one, and shows it if the editor still holds `replaced`. */
  #accept(draft: Draft, replaced?: string): void {
    this.#stored = draft;
    this.#unanswered = [];
    this.conflict = undefined;
    this.problem = undefined;
    if (this.code === replaced && draft.code !== replaced) this.parts.show(draft.code);
    this.#keep();
    this.parts.changed();
  }

  #isOwn({ code }: Draft): boolean {
    return code === this.code || this.#unanswered.includes(code);
  }

  #expectAnswerFor(code: string): void {
    const all = [...new Set([...this.#unanswered, code])];
    // When a connection drops, the first text is the likeliest to have arrived.
    if (all.length > UNANSWERED_KEPT) all.splice(1, 1);
    this.#unanswered = all;
    this.#backUp();
  }

  #keep(): void {
    if (this.isSaved) {
      this.problem = undefined;
      this.parts.unsent.clear();
    } else {
      this.#backUp();
      this.#saveAfter(SAVE_DELAY_MS);
    }
  }

  #backUp(): void {
    const { version } = this.#stored;
    this.isBackedUp = this.parts.unsent.write({ code: this.code, version, unanswered: this.#unanswered });
  }

  #saveAfter(delayMs: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.saveNow(), delayMs);
  }

  #inTurn<T>(action: () => Promise<T>): Promise<T> {
    const done = this.#turn.then(action);
    this.#turn = done.catch(() => {});
    return done;
  }
}
