import { type Client, InteractionWebhook } from "discord.js";
import type { Answer, Recorded, SubmitResult } from "../../../practice/types.js";
import type { Member } from "../../../study/study.js";
import { withCommandMentions } from "../../framework/command-mentions.js";
import type { Action } from "../../framework/feature.js";
import { asEdit, defer, editAnswer, isTooLate, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { notice, type View } from "../../ui/message.js";
import { notGradedView, recordedView, verdictView } from "./verdict-view.js";

/** Undefined if there is nothing to tell the member. */
function resultView({ study }: Services, who: Member, result: SubmitResult | Recorded): View | undefined {
  switch (result.outcome) {
    case "graded": {
      const { task, reward, programId } = result;
      // The editor opens the draft, so there is no link if this answer has not become the draft.
      const hasLink = task.input.type === "code" && !reward && !programId;
      const editorUrl = hasLink
        ? study.editorLinks.linkTo(who, { kind: "exercise", id: task.id })
        : undefined;
      return verdictView(result, study.courseOf(who.serverId), editorUrl);
    }
    case "recorded":
      return recordedView(result);
    case "not-graded":
      return notGradedView(result);
    case "dropped":
      return result.wasErased
        ? notice("You erased your data while I was grading this answer, so I did not keep it.")
        : undefined;
  }
}

/** Shows a result, and again when more feedback has been found. It does not wait for that. */
async function show(
  services: Services,
  who: Member,
  result: SubmitResult | Recorded,
  send: (view: View) => Promise<unknown>,
  edit = send,
): Promise<void> {
  const view = resultView(services, who, result);
  if (view) await send(view);
  if (result.outcome !== "graded") return;
  result.updated
    ?.then((updated) => {
      if (JSON.stringify(updated.verdict) !== JSON.stringify(result.verdict))
        return show(services, who, updated, edit);
    })
    .catch((error: unknown) => services.logger.warn({ err: error }, "Could not add to a verdict"));
}

/** Grades an answer, and replies with its verdict. */
export async function sendAnswer(services: Services, action: Action, answer: Answer): Promise<void> {
  const { study, practice, logger } = services;
  const who = memberOf(action);
  try {
    // A newcomer has no row if it could not be written. Trying again gives the cause to tell them.
    if (!study.members.isKnown(who)) study.members.seen(who, action.member.displayName);
  } catch (error) {
    const { task } = practice.open(who, answer.exerciseId);
    const unsaved = typeof answer.answer === "string" ? answer.answer : undefined;
    return respond(action, notGradedView({ outcome: "not-graded", error, task, isWaiting: false, unsaved }));
  }
  // A member who cannot be shown the verdict must not lose their first try.
  const canShowVerdict = (): Promise<boolean> =>
    defer(action).then(
      () => true,
      (error: unknown) => {
        if (!isTooLate(error)) throw error;
        logger.warn({ err: error }, "Discord did not take an answer");
        return false;
      },
    );
  const result = await whileWaiting(action, (options) =>
    practice.submit(who, { ...answer, id: action.id, replyTo: action.token }, { ...options, canShowVerdict }),
  );
  try {
    await show(
      services,
      who,
      result,
      (view) => respond(action, view),
      (view) => editAnswer(action, view),
    );
  } catch (error) {
    // The answer has counted, so "something broke" would be untrue. A smaller message may get through.
    const recorded = practice.recorded(who, action.id);
    if (!recorded || isTooLate(error)) throw error;
    logger.warn({ err: error }, "Could not deliver a whole verdict");
    await respond(action, recordedView(recorded));
  } finally {
    practice.delivered(action.id);
  }
}

/** Grades what a crash or a restart interrupted. Each verdict replaces its placeholder. */
export async function resumeAnswers(services: Services, client: Client<true>): Promise<void> {
  const deliveries = services.practice.resume(async (token, result, who) => {
    const webhook = new InteractionWebhook(client, client.application.id, token);
    // A placeholder has no buttons, so a message with buttons is a verdict that arrived before the crash.
    if (result.outcome === "recorded" && (await webhook.fetchMessage("@original")).components.length > 0)
      return;
    await show(services, who, result, (view) =>
      webhook.editMessage("@original", asEdit(withCommandMentions(client, view))),
    );
  });
  for (const delivery of await Promise.allSettled(deliveries)) {
    if (delivery.status === "rejected" && !isTooLate(delivery.reason))
      services.logger.warn({ err: delivery.reason }, "Could not deliver a late verdict");
  }
}
