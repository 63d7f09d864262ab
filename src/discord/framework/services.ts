import type { Logger } from "pino";
import type { Grader } from "../../grading/grader.js";
import type { MemberLimits } from "../../practice/member-limits.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { Practice } from "../../practice/practice.js";
import type { Member, Study } from "../../study/study.js";
import type { Download } from "./download.js";

/** What features for members and public messages depend on. Nothing here gives a whole exercise. */
export interface Services {
  study: MemberStudy;
  practice: Practice;
  download: Download;
  logger: Logger;
}

/** Moderators write the exercises, so their commands get everything. */
export interface ModServices extends Omit<Services, "study"> {
  study: Study;
  grader: Grader;
  /** A job that a moderator starts goes through here. */
  jobs: MemberLimits;
}

export function memberOf(interaction: { guildId: string; user: { id: string } }): Member {
  return { serverId: interaction.guildId, userId: interaction.user.id };
}
