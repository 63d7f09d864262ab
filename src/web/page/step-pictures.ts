import type { ResponseOf } from "../routes.js";
import { type Api, messageOf } from "./api.js";

export type StepPicture = Partial<ResponseOf<"picture">> & { problem?: string };

/** Fetches the diagrams of one recorded run. While the slider moves, only the latest one that is wanted is drawn. */
export class StepPictures {
  /** The wanted picture, or the one before it while that is on its way. */
  shown?: StepPicture;
  readonly #known = new Map<number, StepPicture>();
  #wanted = 0;
  #isLoading = false;

  constructor(
    private readonly api: Api,
    private readonly traceId: string,
    private readonly changed: () => void,
  ) {}

  get isCurrent(): boolean {
    return this.shown !== undefined && this.shown === this.#known.get(this.#wanted);
  }

  async want(index: number): Promise<void> {
    this.#wanted = index;
    const known = this.#known.get(index);
    if (known) this.shown = known;
    if (known || this.#isLoading) return;
    this.#isLoading = true;
    try {
      this.shown = await this.api.call("picture", { traceId: this.traceId, index });
      this.#known.set(index, this.shown);
    } catch (error) {
      this.shown = { problem: messageOf(error) };
    }
    this.#isLoading = false;
    if (this.#wanted !== index) void this.want(this.#wanted);
    this.changed();
  }
}
