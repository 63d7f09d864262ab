import { createHash, randomBytes } from "node:crypto";
import { unlessStoreFails } from "../store/errors.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY, MINUTE } from "../time/clock.js";

const ENDS_WHEN_UNUSED_FOR = DAY;

/** What a link opens: an exercise, the program of a lesson's page, or a program that was run. */
export interface EditorTarget {
  kind: "exercise" | "page" | "program";
  id: string;
}

/** A page's id is unique only in its lesson, so its target names both. */
export const pageTarget = (page: { id: string; lesson: { id: string } }): EditorTarget => ({
  kind: "page",
  id: `${page.lesson.id}/${page.id}`,
});

const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");

/**
 * The links that open the web editor. Each is a credential for one member in one server. Only the hash of
 * its secret is stored, so a backup holds no working link.
 */
export class EditorLinks {
  #publicUrl?: string;
  /** A member's messages within one minute share a secret, so that most of them cost no write. */
  #recent = { minute: 0, secrets: new Map<string, string>() };

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  get isOn(): boolean {
    return this.#publicUrl !== undefined;
  }

  /** Call this once the editor listens. `publicUrl` has no trailing slash. */
  switchOn(publicUrl: string): void {
    this.#publicUrl = publicUrl;
  }

  /** The address for a private reply. Undefined if the editor is off, or if the link cannot be stored. */
  linkTo(who: Member, { kind, id }: EditorTarget): string | undefined {
    if (!this.isOn || !this.store.members.get(who)) return undefined;
    // A browser sends no fragment to a server, so the secret reaches no proxy's log.
    return unlessStoreFails(
      () => `${this.#publicUrl}/#${kind}/${encodeURIComponent(id)}/${this.#secretFor(who)}`,
    );
  }

  /** The member whose link has this secret, if it has not ended. Asking counts as a use. */
  holderOf(secret: string): Member | undefined {
    const link = this.store.editorLinks.get({ token: hashOf(secret) });
    if (!link) return undefined;
    const now = this.clock.now();
    if (now - link.usedAt >= ENDS_WHEN_UNUSED_FOR) return undefined;
    if (now - link.usedAt >= MINUTE)
      unlessStoreFails(() => this.store.editorLinks.update(link, { usedAt: now }));
    return keyOf(link);
  }

  #secretFor(who: Member): string {
    const now = this.clock.now();
    const minute = Math.floor(now / MINUTE);
    if (minute !== this.#recent.minute) this.#recent = { minute, secrets: new Map() };
    const key = `${who.serverId}/${who.userId}`;
    const recent = this.#recent.secrets.get(key);
    if (recent && this.store.editorLinks.get({ token: hashOf(recent) })) return recent;
    const secret = randomBytes(24).toString("hex");
    this.store.transaction(() => {
      this.store.editorLinks.removeBefore("usedAt", now - ENDS_WHEN_UNUSED_FOR);
      this.store.editorLinks.add({ ...keyOf(who), token: hashOf(secret), usedAt: now });
    });
    this.#recent.secrets.set(key, secret);
    return secret;
  }
}
