/**
 * Every custom id that Dunder sends: its route, then its arguments in the order declared here, joined by
 * colons. An id holds all that its handler needs, so it works after a restart.
 *
 * Messages stay in channels for years. Never remove a route or reorder its arguments, and make any new
 * argument optional and last.
 */
import { z } from "zod";

const text = z.string();
const integer = z.coerce.number().int();
const page = { lessonId: text, pageId: text };
/** For ids that have no room for a page's id. */
const pageByIndex = { lessonId: text, pageIndex: integer };
/** The page that a program came from, if any. */
const fromPage = { lessonId: text.optional(), pageIndex: integer.optional() };
/** The page or the exercise that a program came from, if any. */
const runOrigin = { ...fromPage, exerciseId: text.optional() };
const helpRequest = { requestId: text };
const reviewQuestion = { sessionId: text, index: integer };
const stepPosition = { traceId: text, index: integer, objects: z.literal("objects").optional() };
const puzzleBoard = { exerciseId: text, version: text, picks: text.optional() };
/** `version` names the options among which `letter` was offered. */
const option = { letter: text, version: text.optional() };
const chosenDifficulty = { difficulty: integer.pipe(z.literal([1, 2, 3])).optional() };
const inReview = { sessionId: text.optional(), index: integer.optional() };

const BUTTONS = {
  // Lessons. `lesson` with a page looks it up and moves no bookmark. `page` changes the pressed message.
  lesson: { lessonId: text.optional(), pageId: text.optional() },
  page: { lessonId: text, pageId: text.optional() },
  read: { lessonId: text, pageId: text.optional() },
  "read-on": pageByIndex,
  lessons: { part: integer.optional() },
  question: page,
  answer: { ...page, ...option },
  draw: page,
  practise: page,
  "new-here": {},

  // Exercises. With `part` or `index`, a button changes the message that was pressed.
  // `difficulty` is the one that the member chose in /exercise, and Skip keeps to it.
  exercise: { exerciseId: text, part: integer.optional(), ...chosenDifficulty },
  next: { afterId: text.optional() },
  skip: { exerciseId: text, ...chosenDifficulty },
  hint: { exerciseId: text, index: integer.optional() },
  solution: { exerciseId: text, part: integer.optional() },
  "solution-open": { exerciseId: text },
  "solution-offer": { exerciseId: text, offer: z.enum(["yes", "no"]) },
  "solution-mine": { exerciseId: text, update: z.literal("update").optional() },
  solutions: { exerciseId: text, index: integer },

  // Answers. `from` is "starter", "empty", "whole" (a project's earlier stages too) or the id of a saved program.
  submit: { exerciseId: text, from: text.optional() },
  "submit-program": { exerciseId: text, programId: text },
  choice: { exerciseId: text, ...option },
  "draw-attempt": { attemptId: text },
  "share-attempt": { attemptId: text },

  // Puzzles. `picks` is what the board shows after the press. `clear` only makes Clear's id differ from Undo's.
  order: { ...puzzleBoard, clear: z.literal("clear").optional(), ...inReview },
  "puzzle-check": puzzleBoard,

  // Asking for help, and answering.
  "ask-help": { attemptId: text },
  "help-close": helpRequest,
  "help-code": helpRequest,
  "help-run": helpRequest,
  "help-draw": helpRequest,
  "help-resolve": helpRequest,
  thank: helpRequest,
  "me-helper": { state: z.enum(["on", "off"]) },

  // Roles
  "ping-role": {},
  "mod-ping-role": { state: z.enum(["on", "off"]) },
  "mod-ping-post": {},
  "mod-role-confirm": { roleId: text, lessons: integer.optional() },

  // Running code.
  "run-page": page,
  edit: page,
  "edit-run": { programId: text.optional(), ...fromPage },
  "run-saved": { programId: text, ...runOrigin },
  "next-input": { programId: text, ...runOrigin },
  "end-input": { programId: text, ...runOrigin },
  "draw-run": { programId: text },
  "unexpected-run": { programId: text },
  "share-run": { programId: text },

  // Step through. The first two record a run, and `step` pages through the recording.
  "step-run": { programId: text },
  "step-attempt": { attemptId: text },
  step: stepPosition,

  // Reviews.
  review: {},
  "review-next": {},
  "review-choice": { ...reviewQuestion, ...option },
  "review-predict": reviewQuestion,
  "review-puzzle": { ...puzzleBoard, ...reviewQuestion },

  // Progress and boards. `tab` only makes a tab's id differ from that of Previous, as Discord demands.
  progress: { userId: text.optional(), part: integer.optional() },
  "progress-days": {},
  "share-progress": {},
  board: { board: text, page: integer, tab: z.literal("tab").optional() },
  help: {},

  // /me
  "me-zone": { zone: text },
  "me-reminder": { state: z.enum(["on", "off"]) },
  // Like `me-reminder`, but in a new message. Without `state` it shows the setting.
  reminder: { state: z.literal("on").optional() },
  "me-privacy": { wish: z.enum(["hide", "show"]) },
  "me-export": {},
  "me-keep": {},
  "me-delete": {},

  // /mod
  "mod-setup": {},
  // The ids are those picked in a form that had a mistake, so that they need not be picked again. The draft holds what was typed.
  "mod-setup-form": {
    dailyChannelId: text.optional(),
    boardChannelId: text.optional(),
    pingRoleId: text.optional(),
    draftId: text.optional(),
  },
  // These four repeat a command whose exercise was misspelled.
  "mod-queue": { exerciseId: text, day: integer.optional() },
  "mod-post": { exerciseId: text },
  "mod-edit": { exerciseId: text },
  "mod-regrade": { exerciseId: text },
  "mod-term": { number: integer.optional() },
  // Lessons are given by their position in the course, because two ids may not fit. The draft holds a list of them.
  "mod-term-save": {
    number: integer,
    startDay: integer.optional(),
    firstLesson: integer.optional(),
    lastLesson: integer.optional(),
    weeksPerLesson: integer.optional(),
    draftId: text.optional(),
  },
  "mod-term-plan": { lessons: text },
  "mod-term-cancel": {},
  "mod-pause": { firstDay: integer, lastDay: integer },
  "mod-repair": { firstDay: integer, lastDay: integer, userId: text.optional() },
  "mod-schedule": {},
  "mod-skip-day": { day: integer },
  "mod-pauses": {},
  "mod-resume": { pauseId: integer },
  "mod-insights": { page: integer },
  "mod-members": { page: integer.optional() },
  "mod-content": {},
  "mod-course": { state: z.enum(["on", "off"]) },

  // /mod add and /mod retire
  add: { draftId: text, exerciseId: text.optional() },
  "edit-task": { exerciseId: text },
  "edit-extras": { exerciseId: text },
  "add-python": { draftId: text },
  "add-replace": { draftId: text },
  restore: { itemId: text },
  "restore-shared": { itemId: text },
  "delete-file": { itemId: text },
};

const SELECTS = {
  contents: { lessonId: text },
  gap: { ...puzzleBoard, gap: integer, ...inReview },
  step: { traceId: text, objects: stepPosition.objects },
  lessons: {},

  "mod-off": {},
  "mod-day": {},
  "mod-set-day": { day: integer },
  "mod-dequeue": {},
  "mod-weekdays": {},
  "mod-role-remove": {},

  restore: {},
};

const MODALS = {
  "mod-setup": {},

  submit: {
    exerciseId: text,
    scope: z.enum(["whole", "part", "starter"]).optional(),
    draftVersion: integer.optional(),
  },
  predict: { exerciseId: text },
  "review-predict": reviewQuestion,

  run: fromPage,
  "next-input": { programId: text, ...runOrigin },

  "ask-help": { attemptId: text },
  thank: helpRequest,

  add: { exerciseId: text.optional() },
  "add-python": { draftId: text },
  "edit-extras": { exerciseId: text },
};

export const ROUTES = { buttons: BUTTONS, selects: SELECTS, modals: MODALS };

export type ComponentKind = keyof typeof ROUTES;
export type Route<Kind extends ComponentKind> = keyof (typeof ROUTES)[Kind] & string;
export type RouteArgs<
  Kind extends ComponentKind,
  Name extends Route<Kind>,
> = (typeof ROUTES)[Kind][Name] extends infer Shape extends z.ZodRawShape
  ? z.output<z.ZodObject<Shape>>
  : never;

/** The arguments may be left out when none of them is required. */
type ArgsParameter<Args> = Record<string, never> extends Args ? [args?: Args] : [args: Args];

function shapeOf(kind: ComponentKind, route: string): z.ZodRawShape | undefined {
  const shapes: Record<string, z.ZodRawShape> = ROUTES[kind];
  return Object.hasOwn(shapes, route) ? shapes[route] : undefined;
}

const encode = (value: unknown): string => String(value ?? "").replace(/[%:]/g, encodeURIComponent);
const decode = (value: string): string => value.replace(/%25|%3A/g, decodeURIComponent);

function idBuilder<Kind extends ComponentKind>(kind: Kind) {
  return <Name extends Route<Kind>>(route: Name, ...[args]: ArgsParameter<RouteArgs<Kind, Name>>): string => {
    const given = new Map(Object.entries(args ?? {}));
    const values = Object.keys(shapeOf(kind, route) ?? {}).map((name) => encode(given.get(name)));
    return [route, ...values].join(":").replace(/:+$/, "");
  };
}

export const buttonId = idBuilder("buttons");
export const selectId = idBuilder("selects");
/** Pass the id to `form`, which appends a digest of the form's content. */
export const modalId = idBuilder("modals");

export function routeOf(customId: string): string {
  return customId.split(":")[0] ?? "";
}

/** Undefined if the route is unknown or the arguments do not fit it, as with an id from a newer version. */
export function parseCustomId(kind: ComponentKind, customId: string): Record<string, unknown> | undefined {
  const shape = shapeOf(kind, routeOf(customId));
  if (!shape) return undefined;
  // The last part of a modal's id is its digest.
  const values = customId.split(":").slice(1, kind === "modals" ? -1 : undefined);
  const entries = Object.keys(shape).map((name, index) => [name, decode(values[index] ?? "") || undefined]);
  // The schema is made anew for each id, so compiling it would cost more than it saves.
  return z.object(shape).safeParse(Object.fromEntries(entries), { jitless: true }).data;
}
