import { LIMITS } from "../limits.js";
import type { EngineInfo } from "./engine.js";

/** A waiting container together with the engine's helper process for it. */
const WAITING_CONTAINER_BYTES = 25e6;

export interface Capacity {
  /** How many jobs run at once. */
  jobs: number;
  /** The most containers that are kept ready. */
  maxWaiting: number;
}

const clamp = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, Math.floor(value)));

/**
 * Two jobs a core, because a job often sleeps or waits for its container. Running jobs can take at most half of
 * the engine's memory, and those that wait for a job or for their removal a quarter.
 */
export function defaultCapacity({ NCPU: cores = 2, MemTotal: memory = 1e9 }: EngineInfo): Capacity {
  return {
    jobs: clamp(Math.min(2 * cores, memory / 2 / LIMITS.memoryBytes), 2, 32),
    maxWaiting: clamp(memory / 4 / WAITING_CONTAINER_BYTES, 2, 128),
  };
}
