import type { MemberStudy } from "../../practice/member-study.js";
import type { Outbox } from "../outbox/outbox.js";
import type { Sender } from "../outbox/sender.js";

/** What the code that decides when a message is due works with. */
export interface Posting {
  study: MemberStudy;
  sender: Sender;
  outbox: Outbox;
}
