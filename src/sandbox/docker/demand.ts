/** Nobody says when a form or the editor is closed, so an announced job is given up after this long. */
const ANNOUNCED_MS = 15 * 60_000;
/** Whoever has just run something is likely to run it again. */
const ACTIVE_MS = 2 * 60_000;

/** How many containers wait for jobs that nobody has announced. */
export interface Spares {
  quiet: number;
  /** For two minutes after a job. */
  busy: number;
}

/** Estimates how many jobs are about to come. */
export class Demand {
  /** For each member, until when they count, and whether their job is still to come. */
  private readonly members = new Map<string, { until: number; isAnnounced: boolean }>();
  private busyUntil = 0;

  constructor(private readonly spares: Spares) {}

  get announced(): number {
    const now = performance.now();
    for (const [id, { until }] of this.members) if (until <= now) this.members.delete(id);
    return [...this.members.values()].filter(({ isAnnounced }) => isAnnounced).length;
  }

  get expected(): number {
    const { announced } = this;
    const spares = performance.now() < this.busyUntil ? this.spares.busy : this.spares.quiet;
    return announced + Math.max(spares, this.members.size - announced);
  }

  announce(memberId: string): void {
    this.members.set(memberId, { until: performance.now() + ANNOUNCED_MS, isAnnounced: true });
  }

  noteArrival(memberId: string): void {
    this.members.set(memberId, { until: performance.now() + ACTIVE_MS, isAnnounced: false });
  }

  noteJob(): void {
    this.busyUntil = performance.now() + ACTIVE_MS;
  }
}
