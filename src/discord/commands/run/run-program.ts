import { type SentCode, withFileRepairs } from "../../../grading/submission-file.js";
import { MemberError } from "../../../member-error.js";
import type { Program, RunRequest } from "../../../practice/programs.js";
import type { Waiting } from "../../../practice/types.js";
import type { Member } from "../../../study/study.js";
import { explain } from "../../framework/errors.js";
import type { Action } from "../../framework/feature.js";
import { respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { notice, textFile, type View } from "../../ui/message.js";
import { editButton, type Origin, runResultView } from "./result-view.js";

/** Returns the code to the member: behind a button if it could be saved, and otherwise as a file. */
function notRunView(
  { practice, logger }: Services,
  who: Member,
  program: Program,
  origin: Origin,
  error: unknown,
): View {
  if (!(error instanceof MemberError)) logger.error({ err: error }, "Could not run a program");
  const tryAgain = (id?: string): View => notice(explain(error), editButton(id, "Try again", origin));
  if (program.code === "" && !program.input?.length) return tryAgain();
  try {
    return tryAgain(practice.programs.save(who, program));
  } catch (unsaved) {
    logger.error({ err: unsaved }, "Could not keep a program");
    return { ...tryAgain(), files: program.code === "" ? [] : [textFile("code.py", program.code)] };
  }
}

/** Runs a program and describes the run. If there is a `fetchCode`, what it gives is run instead of the request's code. */
export function runView(
  services: Services,
  action: Action,
  asked: RunRequest,
  origin: Origin = {},
  fetchCode?: (waiting: Waiting) => Promise<SentCode>,
): Promise<View> {
  const { study, practice } = services;
  const who = memberOf(action);
  const request = { ...asked, exerciseId: asked.exerciseId ?? origin.exerciseId };
  return whileWaiting(action, async ({ onQueued }) => {
    let { code } = request;
    try {
      const sent = (await fetchCode?.({ onQueued })) ?? { code, repairs: [] };
      code = sent.code;
      const run = await practice.programs.run(who, { ...request, code }, { onQueued });
      const result = withFileRepairs(run, sent.repairs);
      const programId = practice.programs.save(who, { ...request, code: result.code, seed: result.seed });
      const { exerciseId } = origin;
      const editorUrl = study.editorLinks.linkTo(
        who,
        exerciseId ? { kind: "exercise", id: exerciseId } : { kind: "program", id: programId },
      );
      const isDraft = exerciseId !== undefined && practice.open(who, exerciseId).draft.code === code;
      return runResultView(result, study.courseOf(who.serverId), { programId, origin, editorUrl, isDraft });
    } catch (error) {
      return notRunView(services, who, { ...request, code }, origin, error);
    }
  });
}

export async function runAndShow(...call: Parameters<typeof runView>): Promise<void> {
  await respond(call[1], await runView(...call));
}
