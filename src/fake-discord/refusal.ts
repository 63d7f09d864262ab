import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";

const ANSWERS = {
  unauthorized: [401, Code.GeneralError, "401: Unauthorized"],
  unknownRoute: [404, Code.GeneralError, "404: Not Found"],
  unknownChannel: [404, Code.UnknownChannel, "Unknown Channel"],
  unknownGuild: [404, Code.UnknownGuild, "Unknown Guild"],
  unknownMember: [404, Code.UnknownMember, "Unknown Member"],
  unknownMessage: [404, Code.UnknownMessage, "Unknown Message"],
  unknownRole: [404, Code.UnknownRole, "Unknown Role"],
  unknownUser: [404, Code.UnknownUser, "Unknown User"],
  unknownWebhook: [404, Code.UnknownWebhook, "Unknown Webhook"],
  unknownInteraction: [404, Code.UnknownInteraction, "Unknown interaction"],
  openingDmsTooFast: [400, 40003, "You are opening direct messages too fast"],
  tooManyPins: [400, 30003, "Maximum number of pins reached"],
  tooLarge: [413, Code.RequestEntityTooLarge, "Request entity too large"],
  alreadyAcknowledged: [400, 40060, "Interaction has already been acknowledged."],
  missingAccess: [403, Code.MissingAccess, "Missing Access"],
  notTheAuthor: [403, 50005, "Cannot edit a message authored by another user"],
  emptyMessage: [400, Code.CannotSendAnEmptyMessage, "Cannot send an empty message"],
  cannotDm: [403, 50007, "Cannot send messages to this user"],
  notATextChannel: [400, 50008, "Cannot send messages in a non-text channel"],
  missingPermissions: [403, Code.MissingPermissions, "Missing Permissions"],
  wrongChannelType: [400, 50024, "Cannot execute action on this channel type"],
  expiredToken: [401, Code.InvalidWebhookToken, "Invalid Webhook Token"],
  invalidBody: [400, Code.InvalidFormBodyOrContentType, "Invalid Form Body"],
  threadArchived: [400, 50083, "Thread is archived"],
  invalidJson: [400, 50109, "The request body contains invalid JSON."],
  entryPointLeftOut: [
    400,
    50240,
    "You cannot remove this app's Entry Point command in a bulk update operation",
  ],
  noMutualGuilds: [403, 50278, "Cannot send messages to this user due to having no mutual guilds"],
  twoFactorRequired: [403, 60003, "Two factor is required for this operation"],
  threadExists: [400, 160004, "A thread has already been created for this message"],
  tooManyThreads: [400, 160006, "Maximum number of active threads reached"],
  threadLocked: [403, 160005, "Thread is locked"],
} as const satisfies Record<string, readonly [status: number, code: number, message: string]>;

export type RefusalKind = keyof typeof ANSWERS;

/** Something the bot asked for and Discord would not do. */
export interface Refusal {
  /** Such as `POST /channels/1/messages`, or `gateway`. */
  request: string;
  /** Discord's JSON error code, or the gateway's close code. */
  code: number;
  reason: string;
}

/** Thrown while serving a request, to answer with one of Discord's errors. */
export class Refused extends Error {
  readonly status: number;
  readonly code: number;
  readonly body: object;

  constructor(kind: RefusalKind, detail?: string) {
    const [status, code, message] = ANSWERS[kind];
    super(detail ? `${message}: ${detail}` : message);
    this.status = status;
    this.code = code;
    const errors = kind === "invalidBody" ? { _errors: [{ code: "INVALID", message: detail }] } : undefined;
    this.body = { message, code, errors };
  }
}

/** Throws where an expression is needed, as in `found ?? refuse("unknownUser")`. */
export function refuse(kind: RefusalKind, detail?: string): never {
  throw new Refused(kind, detail);
}

/** A member tried something that Discord's own app would not let them send. */
export class NotPossibleError extends Error {}

/** An interaction's token expired before the bot acknowledged it. */
export class UnansweredError extends Error {}
