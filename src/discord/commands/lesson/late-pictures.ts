import type { Logger } from "pino";
import type { PageInLesson } from "../../../course/course.js";
import type { Picture } from "../../../diagram/painter.js";
import type { PagePictures } from "../../../practice/page-pictures.js";
import type { Action } from "../../framework/feature.js";

/** Pictures that follow their page, for as long as the member stays on it. */
export class LatePictures {
  /** For each member, the action whose page still waits for its picture. */
  readonly #waiting = new Map<string, Action>();

  constructor(
    private readonly pictures: PagePictures,
    private readonly logger: Logger,
  ) {}

  /** Draws a page while its text is being `shown`. Undefined if that fails or the member has moved on. */
  async drawFor(action: Action, page: PageInLesson, shown: Promise<void>): Promise<Picture | undefined> {
    const isWaiting = (): boolean => this.#waiting.get(action.user.id) === action;
    this.#waiting.set(action.user.id, action);
    const drawing = this.pictures.draw(page).catch((error: unknown) => {
      this.logger.warn({ err: error }, "Could not draw a lesson's picture");
      return undefined;
    });
    try {
      const [picture] = await Promise.all([drawing, shown]);
      return isWaiting() ? picture : undefined;
    } finally {
      if (isWaiting()) this.stopWaiting(action);
    }
  }

  /** Call this when the member moves on, so that a late picture does not bring back the page before. */
  stopWaiting(action: Action): void {
    this.#waiting.delete(action.user.id);
  }
}
