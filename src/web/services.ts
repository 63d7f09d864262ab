import type { Logger } from "pino";
import type { MemberStudy } from "../practice/member-study.js";
import type { Practice } from "../practice/practice.js";
import type { Member } from "../study/study.js";

/** The parts of the bot that the editor depends on. */
export interface WebServices {
  practice: Practice;
  study: MemberStudy;
  /** What only Discord knows. */
  membership: {
    /** False once the member has left their server, or the bot has. */
    isMember(who: Member): Promise<boolean>;
    /** Rejects with a `MemberError` if their question about this exercise could not be posted. */
    requireMayAsk(who: Member, exerciseId: string): Promise<void>;
  };
  logger: Logger;
}
