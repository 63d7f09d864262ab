import type { LessonRole } from "../store/plain-tables.js";
import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";

/** The roles that a server gives for finishing a number of lessons. */
export class LessonRoles {
  constructor(private readonly store: Store) {}

  /** The one that needs the fewest lessons comes first. */
  of(serverId: string): LessonRole[] {
    return this.store.lessonRoles.list({ serverId });
  }

  /** The roles that the member was given since they joined at `joinedAt`. Leaving a server takes all roles away. */
  given(who: Member, joinedAt: number | null): string[] {
    const given = this.store.members.get(who)?.rolesGiven;
    return given?.joinedAt === joinedAt ? given.roleIds : [];
  }

  markGiven(who: Member, joinedAt: number | null, roleId: string): void {
    const roleIds = [...this.given(who, joinedAt), roleId];
    this.store.members.update(who, { rolesGiven: { joinedAt, roleIds } });
  }

  save(role: LessonRole): void {
    this.store.lessonRoles.save(role);
  }

  remove(serverId: string, roleId: string): void {
    this.store.lessonRoles.remove({ serverId, roleId });
  }
}
