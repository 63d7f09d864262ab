import type { Logger } from "pino";
import type { View } from "../ui/message.js";
import type { Action } from "./feature.js";
import { editAnswer } from "./replies.js";

/** Edits that follow an answer after slow work, unless the member has turned to another page by then. */
export class LateEdits {
  /** For each member, the action whose answer still waits for its edit. */
  readonly #waiting = new Map<string, Action>();

  constructor(
    private readonly logger: Logger,
    private readonly failureText: string,
  ) {}

  /** Call it before the answer is `shown`, because Discord turns a page before it confirms that it has. */
  async add(action: Action, shown: Promise<void>, later?: Promise<View | undefined>): Promise<void> {
    const isWaiting = (): boolean => this.#waiting.get(action.user.id) === action;
    this.#waiting.set(action.user.id, action);
    await Promise.all([later, shown])
      .then(([view]) => view && isWaiting() && editAnswer(action, view))
      // If the answer itself failed, the caller reports that.
      .catch((error: unknown) => shown.then(() => this.logger.warn({ err: error }, this.failureText)))
      .finally(() => isWaiting() && this.cancel(action));
  }

  cancel(action: Action): void {
    this.#waiting.delete(action.user.id);
  }
}
