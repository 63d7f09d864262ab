import type { ServerRow } from "../store/plain-tables.js";
import type { Store } from "../store/store.js";

export type ServerSettings = ServerRow;

/** A server that nobody has set up has settings too, so that studying works from the first minute. */
export function settingsOf(store: Store, serverId: string): ServerSettings {
  return (
    store.servers.get({ id: serverId }) ?? {
      id: serverId,
      zone: "UTC",
      zoneChange: null,
      postMinute: 9 * 60,
      weekdays: [1, 2, 3, 4, 5, 6, 7],
      daysOff: [],
      dailyChannelId: null,
      boardChannelId: null,
      pingRoleId: null,
      moderatorRoleId: null,
      helpChannelId: null,
      sharingOff: false,
      bundledCourseOff: false,
      selfServiceRoleId: null,
      dailyProblem: null,
      boardProblem: null,
      otherProblems: null,
      streakUpdate: null,
    }
  );
}

/** A moderator approves one role. If the ping role is changed later, the new one needs approval too. */
export const selfServiceRoleOf = ({ pingRoleId, selfServiceRoleId }: ServerSettings): string | undefined =>
  pingRoleId !== null && pingRoleId === selfServiceRoleId ? pingRoleId : undefined;
