import Database from "better-sqlite3";
import { pino } from "pino";
import type { Grader } from "../../src/grading/grader.js";
import { MemberLimits } from "../../src/practice/member-limits.js";
import { Practice } from "../../src/practice/practice.js";
import type { RemoteFile } from "../../src/practice/types.js";
import { databasePath } from "../../src/store/database-file.js";
import type { Study } from "../../src/study/study.js";
import { storeOf } from "./study.js";

/** `study` comes from `openTestStudy`. A second call on the same study is a restart. */
export function practiceOn(
  study: Study,
  grader: Grader,
  readFile = async ({ url }: RemoteFile) => url,
): Practice {
  const logger = pino({ enabled: false });
  return new Practice({
    store: storeOf(study),
    study,
    grader,
    limits: new MemberLimits({}),
    readFile: async (file) => ({ code: await readFile(file), repairs: [] }),
    logger,
  });
}

/** A member's answers that a crash at this moment would leave in the data folder. */
export function waitingAnswers(dataDir: string, userId: string): { file: string | null; code: string }[] {
  const database = new Database(databasePath(dataDir), { readonly: true });
  try {
    return database
      .prepare("select file, code from pending_submissions where user_id = ?")
      .all(userId) as never;
  } finally {
    database.close();
  }
}
