import type { Logger } from "pino";
import type { Grader } from "../../grading/grader.js";
import type { MemberLimits } from "../../practice/member-limits.js";
import type { Practice } from "../../practice/practice.js";
import type { Member, Study } from "../../study/study.js";
import type { Download } from "./download.js";

/** The parts of the bot that features depend on. */
export interface Services {
  study: Study;
  practice: Practice;
  grader: Grader;
  download: Download;
  /** A job that a member starts outside `practice` goes through here. */
  jobs: MemberLimits;
  logger: Logger;
}

export function memberOf(interaction: { guildId: string; user: { id: string } }): Member {
  return { serverId: interaction.guildId, userId: interaction.user.id };
}
