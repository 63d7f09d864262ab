import { setImmediate } from "node:timers/promises";
import type { MemberStudy } from "../../practice/member-study.js";

/** Finishes what a change of zone or breaks began. Members' commands get their turn between the batches. */
export async function updateStreaks(study: MemberStudy, serverId: string): Promise<void> {
  while (study.servers.updateMoreStreaks(serverId)) await setImmediate();
}
