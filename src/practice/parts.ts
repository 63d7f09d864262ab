import type { Logger } from "pino";
import type { Grader } from "../grading/grader.js";
import type { SentCode } from "../grading/submission-file.js";
import type { Store } from "../store/store.js";
import type { Study } from "../study/study.js";
import type { Drafts } from "./drafts.js";
import type { MemberLimits } from "./member-limits.js";
import type { RemoteFile } from "./types.js";

/** What the classes of practice/ depend on. */
export interface Parts {
  store: Store;
  study: Study;
  grader: Grader;
  limits: MemberLimits;
  drafts: Drafts;
  /** The code in a member's file. Rejects with a `MemberError` that says what to send. */
  readFile(file: RemoteFile): Promise<SentCode>;
  logger: Logger;
}
