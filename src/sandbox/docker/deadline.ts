import pTimeout from "p-timeout";

const CALL_TIMEOUT_MS = 30_000;

/**
 * Bounds a call to the engine. A signal alone is not enough: some of dockerode's calls ignore it, and none
 * ever settles if the connection drops in the middle of the answer.
 */
export function withDeadline<T>(
  call: (abortSignal: AbortSignal) => Promise<T>,
  milliseconds = CALL_TIMEOUT_MS,
): Promise<T> {
  const controller = new AbortController();
  const fallback = (): never => {
    controller.abort();
    throw new Error(`no answer in ${milliseconds / 1000} s`);
  };
  return pTimeout(call(controller.signal), { milliseconds, fallback });
}
