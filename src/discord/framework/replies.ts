import { DiscordAPIError, MessageFlags, RESTJSONErrorCodes } from "discord.js";
import { type ActionRow, notice, type View } from "../ui/message.js";
import { lines } from "../ui/text.js";
import { withCommandMentions } from "./command-mentions.js";
import type { Action, ButtonPress } from "./feature.js";

/** Long enough for a job that finds a container ready, and far from Discord's three seconds. */
const DEFER_AFTER_MS = 250;

type Stage =
  | "unanswered"
  /** A private message says that the answer is coming. */
  | "placeholder"
  /** A private message holds the answer. */
  | "replied"
  /** The press is acknowledged, and its message is still unchanged. */
  | "update-deferred"
  /** The pressed message has been changed, or a form has been opened. */
  | "updated";

interface Reply {
  stage: Stage;
  note?: { text: string; onShown(): void };
}

/**
 * How far each action has been answered. discord.js's own flags are not enough: they stay unset when an
 * answer arrives at Discord and the response is lost.
 */
const replies = new WeakMap<Action, Reply>();

function replyTo(action: Action): Reply {
  const reply = replies.get(action) ?? { stage: "unanswered" };
  // Handlers open forms through discord.js directly.
  if (reply.stage === "unanswered" && action.replied) reply.stage = "updated";
  replies.set(action, reply);
  return reply;
}

export function isDiscordError(error: unknown, ...codes: RESTJSONErrorCodes[]): boolean {
  return error instanceof DiscordAPIError && codes.some((code) => code === error.code);
}

/** Awaits a request. Undefined if Discord refuses it with one of these codes. */
export function unlessRefused<T>(
  request: Promise<T>,
  ...codes: RESTJSONErrorCodes[]
): Promise<T | undefined> {
  return request.catch((error: unknown) => {
    if (!isDiscordError(error, ...codes)) throw error;
    return undefined;
  });
}

/** Awaits a request about a message. Undefined if Discord answers that it, or its channel, is gone. */
export const unlessDeleted = <T>(request: Promise<T>): Promise<T | undefined> =>
  unlessRefused(request, RESTJSONErrorCodes.UnknownMessage, RESTJSONErrorCodes.UnknownChannel);

/** Whether Discord has stopped taking answers to an interaction, so that trying again is pointless. */
export function isTooLate(error: unknown): boolean {
  const { UnknownInteraction, UnknownWebhook, InvalidWebhookToken } = RESTJSONErrorCodes;
  return isDiscordError(error, UnknownInteraction, UnknownWebhook, InvalidWebhookToken);
}

/** discord.js repeats a request whose response was lost, and Discord refuses the repeat of a first answer. */
export function isAlreadyAcknowledged(error: unknown): boolean {
  return isDiscordError(error, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);
}

/** Awaits an action's first answer. False if Discord had received a first answer before. */
async function answerFirst(action: Action, stage: Stage, request: Promise<unknown>): Promise<boolean> {
  const reply = replyTo(action);
  const answered = request.then(() => true);
  const wasFirst = await unlessRefused(answered, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);
  reply.stage = stage;
  return wasFirst ?? false;
}

/** Awaits an edit. False if the member has dismissed the message, or its thread has been archived. */
export async function edited(request: Promise<unknown>): Promise<boolean> {
  const { UnknownMessage, InvalidActionOnArchivedThread } = RESTJSONErrorCodes;
  const done = request.then(() => true);
  return (await unlessRefused(done, UnknownMessage, InvalidActionOnArchivedThread)) ?? false;
}

/** An edit keeps whatever it leaves out, so this sets every part of the message. */
export function asEdit(view: View): View & { attachments: [] } {
  const { content = "", embeds = [], components = [], files } = view;
  return { content, embeds, components, files, attachments: [] };
}

/** Puts a line of plain text above the private answer to `action`, if that answer is a message. */
export function addNote(action: Action, text: string, onShown: () => void): void {
  replyTo(action).note = { text, onShown };
}

function render(action: Action, view: View): View {
  const { note } = replyTo(action);
  note?.onShown();
  const needsNote = note && !view.content?.includes(note.text);
  return withCommandMentions(
    action.client,
    needsNote ? { ...view, content: lines(view.content, note.text) } : view,
  );
}

/** The action, if it came from a private message. Only those are changed in place. */
function onPrivateMessage(action: Action) {
  const isOnMessage = action.isMessageComponent() || (action.isModalSubmit() && action.isFromMessage());
  return isOnMessage && action.message.flags.has(MessageFlags.Ephemeral) ? action : undefined;
}

/**
 * Shows a private placeholder, which `respond` replaces. It rejects if the action's token is dead, so call it
 * before any change that costs the member something.
 */
export async function defer(action: Action): Promise<void> {
  if (replyTo(action).stage === "unanswered")
    await answerFirst(action, "placeholder", action.deferReply({ flags: MessageFlags.Ephemeral }));
}

/** Like `defer`, for an action that will be answered with `replace`. */
export async function deferReplace(action: Action): Promise<void> {
  const pressed = onPrivateMessage(action);
  if (pressed && replyTo(action).stage === "unanswered")
    await answerFirst(action, "update-deferred", pressed.deferUpdate());
  else await defer(action);
}

/** Changes the answer that the action already has. False if the member has dismissed it. */
export function editAnswer(action: Action, view: View): Promise<boolean> {
  return edited(action.webhook.editMessage("@original", asEdit(render(action, view))));
}

/** Sends one more private message, after the action's first answer. */
export async function followUp(action: Action, view: View): Promise<void> {
  await action.webhook.send({ ...withCommandMentions(action.client, view), flags: MessageFlags.Ephemeral });
}

/** Answers in a private message, or replaces the private message that this action has already made. */
export async function respond(action: Action, view: View): Promise<void> {
  const reply = replyTo(action);
  if (reply.stage === "unanswered") {
    const request = action.reply({ ...render(action, view), flags: MessageFlags.Ephemeral });
    // What Discord received before may have been a placeholder, which must then be replaced.
    if (await answerFirst(action, "replied", request)) return;
  }
  const hasOwnMessage = reply.stage === "placeholder" || reply.stage === "replied";
  if (!hasOwnMessage || !(await editAnswer(action, view))) await followUp(action, view);
  if (hasOwnMessage) reply.stage = "replied";
}

/** Changes the private message that was pressed. A public message stays, and the member gets their own. */
export async function replace(action: Action, view: View): Promise<void> {
  const reply = replyTo(action);
  const pressed = onPrivateMessage(action);
  if (reply.stage === "update-deferred" && (await editAnswer(action, view))) {
    reply.stage = "updated";
    return;
  }
  if (reply.stage === "unanswered" && pressed) {
    const request = pressed.update(asEdit(render(action, view)));
    if (await edited(answerFirst(action, "updated", request))) return;
  }
  await respond(action, view);
}

/** Changes the buttons of the pressed message, and nothing else in it. */
export async function replaceButtons(press: ButtonPress, components: ActionRow[]): Promise<void> {
  if (replyTo(press).stage === "unanswered")
    await answerFirst(press, "updated", press.update({ components }));
  else await press.webhook.editMessage("@original", { components });
}

/** Acknowledges a press, and shows nothing. */
export async function ignorePress(press: ButtonPress): Promise<void> {
  await answerFirst(press, "updated", press.deferUpdate());
}

/** Like `respond`, but an answer that the member has already been shown stays. */
export function respondWithError(action: Action, view: View): Promise<void> {
  return replyTo(action).stage === "replied" ? followUp(action, view) : respond(action, view);
}

/**
 * Waits for slow work without missing Discord's deadline; follow it with `respond`. Quick work costs no
 * extra request. Work that reports a place in the queue is acknowledged at once, with that place.
 */
export async function whileWaiting<T>(
  action: Action,
  work: (options: {
    onQueued(place: number): Promise<unknown>;
    acknowledgeAfter(ready: Promise<unknown>): void;
  }) => Promise<T>,
  deferAfterMs = DEFER_AFTER_MS,
): Promise<T> {
  let acknowledgement: Promise<unknown> | undefined;
  // The work goes on if Discord fails here, and `respond` then tries again.
  const ignore = (): void => {};
  let mayAcknowledge: Promise<unknown> = Promise.resolve();
  const acknowledgeAfter = (ready: Promise<unknown>): void => {
    mayAcknowledge = ready.catch(ignore);
  };
  const timer = setTimeout(() => {
    acknowledgement ??= mayAcknowledge.then(() => defer(action)).catch(ignore);
  }, deferAfterMs);
  const onQueued = (place: number): Promise<unknown> => {
    const show = async (): Promise<void> => {
      const reply = replyTo(action);
      // The message that was pressed stays as it is until the result replaces it.
      if (reply.stage === "update-deferred") return;
      await respond(
        action,
        notice(`⏳ You are number **${place}** in the queue. The result will appear here.`),
      );
      if (reply.stage === "replied") reply.stage = "placeholder";
    };
    acknowledgement = (acknowledgement ?? mayAcknowledge).then(show).catch(ignore);
    return acknowledgement;
  };
  try {
    return await work({ onQueued, acknowledgeAfter });
  } finally {
    clearTimeout(timer);
    await acknowledgement;
  }
}
