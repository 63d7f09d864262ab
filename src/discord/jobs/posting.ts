import type { Study } from "../../study/study.js";
import type { Outbox } from "../outbox/outbox.js";
import type { Sender } from "../outbox/sender.js";

/** What the code that decides when a message is due works with. */
export interface Posting {
  study: Study;
  sender: Sender;
  outbox: Outbox;
}
