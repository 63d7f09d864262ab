import type { OutboxKey, OutboxRow, StaleListener } from "../store/queries/outbox.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";

/** The record of each public message: its key, its place, and what it was last known to show. */
export class OutboxRecords {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  get(serverId: string, key: string): OutboxRow | undefined {
    return this.store.outbox.get({ serverId, key });
  }

  /** Whether the message was sent, or will never be. */
  isSettled(serverId: string, key: string): boolean {
    const row = this.get(serverId, key);
    return row !== undefined && (row.messageId !== null || row.dropped);
  }

  /** Newest first. */
  startingWith(serverId: string, keyStart: string): OutboxRow[] {
    return this.store.outbox.startingWith(serverId, keyStart);
  }

  /** Records a message that is about to be sent. */
  begin(serverId: string, key: string, channelId: string): OutboxRow {
    this.store.outbox.save({ serverId, key, channelId, createdAt: this.clock.now() });
    return this.get(serverId, key) as OutboxRow;
  }

  /** `alongside` is saved in the same transaction. */
  update(row: OutboxKey, change: Partial<OutboxRow>, alongside?: () => void): void {
    this.store.transaction(() => {
      this.store.outbox.update(row, change);
      alongside?.();
    });
  }

  /** Records that no message is to be sent under this key. */
  skip(serverId: string, key: string): void {
    this.store.outbox.save({ serverId, key, channelId: "", createdAt: this.clock.now(), dropped: true });
  }

  forget(row: OutboxKey): void {
    this.store.outbox.remove(row);
  }

  /** Tells `listener` of each write that may change a message. Returns the way to stop. */
  onStale(listener: StaleListener): () => void {
    return this.store.outbox.onStale(listener);
  }
}
