import PQueue from "p-queue";
import { MemberError } from "../member-error.js";
import type { ContentRunner } from "./problems.js";

/** Discord accepts the reply for fifteen minutes, so this must be well under that. */
const LONGEST_VALIDATION_MINUTES = 5;

/**
 * Validating a file takes many jobs. The jobs of all moderators take turns, so that together they
 * hold one place in the sandbox's queue, and neither a member nor another server waits for a whole file.
 */
export class ValidationQueue {
  readonly #turns = new PQueue({ concurrency: 1 });

  constructor(
    private readonly grader: ContentRunner,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** The grader for one file. Its jobs reject with a `MemberError` once that file has taken too long. */
  begin(): ContentRunner {
    const deadline = this.now() + LONGEST_VALIDATION_MINUTES * 60_000;
    const inTurn = <T>(job: () => Promise<T>): Promise<T> =>
      this.#turns.add(() => {
        if (this.now() > deadline)
          throw new MemberError(
            `I stopped checking after ${LONGEST_VALIDATION_MINUTES} minutes, and added nothing. Split the file, or try again when I'm less busy.`,
          );
        return job();
      });
    return {
      run: (...call) => inTurn(() => this.grader.run(...call)),
      grade: (...call) => inTurn(() => this.grader.grade(...call)),
      draw: (...call) => inTurn(() => this.grader.draw(...call)),
      observe: (...call) => inTurn(() => this.grader.observe(...call)),
    };
  }
}
