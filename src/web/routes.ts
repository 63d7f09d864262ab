import { z } from "zod";
import { MemberError } from "../member-error.js";
import { LIMITS } from "../sandbox/limits.js";
import type { Member } from "../study/study.js";
import { LateFeedback } from "./late-feedback.js";
import { openExercise, openProgram, pagePassages, pageVerdict } from "./page-data.js";
import { toProse } from "./prose.js";
import type { WebServices } from "./services.js";

const MOST_LINES = 500;

const id = z.string().min(1).max(300);
const target = z.object({ kind: z.enum(["exercise", "page", "program"]), id });
const code = z
  .string()
  .refine(
    (text) => Buffer.byteLength(text) <= LIMITS.submissionBytes,
    "Code can be 64 KiB at most. Make it shorter.",
  );
const version = z.int().nonnegative();
const lines = z
  .array(
    z
      .string()
      .max(4000)
      .regex(/^[^\r\n]*$/),
  )
  .refine(
    (all) => all.length <= MOST_LINES,
    `A run takes ${MOST_LINES} lines at most. Press Run to start again.`,
  );
const program = { code, lines, seed: z.int(), exerciseId: id.optional() };

export interface Route<Request = unknown, Response = unknown> {
  schema: z.ZodType<Request>;
  /** For each member. Jobs are also under the sandbox's own limits. */
  mostAMinute: number;
  answer(who: Member, request: Request): Response | Promise<Response>;
}

const route = <Request, Response>(
  mostAMinute: number,
  schema: z.ZodType<Request>,
  answer: Route<Request, Response>["answer"],
): Route<Request, Response> => ({ mostAMinute, schema, answer });

/** All that a link lets its holder do. Each route is `POST api/<name>`, with JSON both ways. */
export function createRoutes(services: WebServices) {
  const { practice, study, membership } = services;
  const late = new LateFeedback();
  const { programs } = practice;
  return {
    open: route(60, z.object({ target }), (who, { target }) => {
      const opened =
        target.kind === "exercise"
          ? openExercise(practice, who, target.id)
          : openProgram(practice, who, target);
      practice.announce(who);
      return {
        ...opened,
        owner: `${who.serverId}/${who.userId}`,
        isHidden: study.members.profile(who).hidden,
      };
    }),

    save: route(120, z.object({ target, code, version }), (who, { target, ...draft }) => {
      if (target.kind !== "exercise") return practice.programDrafts.save(who, target, draft);
      openExercise(practice, who, target.id);
      return practice.saveDraft(who, target.id, draft);
    }),

    run: route(100, z.object({ ...program, evaluate: lines }), (who, { lines, ...request }) =>
      programs.run(who, { ...request, input: lines }),
    ),

    submit: route(
      40,
      z.object({ exerciseId: id, code, version }),
      async (who, { exerciseId, code, version }) => {
        openExercise(practice, who, exerciseId);
        const result = await practice.submit(who, {
          exerciseId,
          answer: code,
          scope: "whole",
          draftVersion: version,
        });
        if (result.outcome === "dropped")
          throw new MemberError("Your data has been erased, so this was not graded.");
        if (result.outcome === "not-graded")
          throw result.isWaiting
            ? new MemberError(
                "I'm restarting. Your answer is stored, and it is graded and counted when I'm back.",
              )
            : result.error;
        late.keep(who, result);
        return pageVerdict(services, who, result);
      },
    ),

    feedback: route(40, z.object({ attemptId: id }), async (who, { attemptId }) => {
      const graded = await late.take(who, attemptId);
      return { graded: graded && pageVerdict(services, who, graded) };
    }),

    trace: route(40, z.union([z.object({ attemptId: id }), z.object(program)]), (who, request) =>
      programs.trace(who, "attemptId" in request ? request : { ...request, input: request.lines }),
    ),

    picture: route(
      120,
      z.object({ traceId: id, index: z.int().nonnegative() }),
      async (who, { traceId, index }) => {
        const picture = await programs.stepPicture(who, traceId, index);
        return { picture: picture && { png: picture.png.toString("base64"), alt: picture.alt } };
      },
    ),

    hint: route(20, z.object({ exerciseId: id }), (who, { exerciseId }) => ({
      hints: practice.hint(who, exerciseId).map(toProse),
    })),

    solution: route(
      20,
      z.object({ exerciseId: id, givesUpPoints: z.boolean() }),
      (who, { exerciseId, ...choice }) => {
        const answer = practice.solution(who, exerciseId, choice);
        return "cost" in answer ? answer : { passages: pagePassages(answer.passages) };
      },
    ),

    ask: route(
      10,
      z.object({
        attemptId: id,
        question: z.string().trim().max(1000).refine(Boolean, "Write your question first."),
        disputed: z.boolean(),
      }),
      async (who, { attemptId, ...question }) => {
        await membership.requireMayAsk(who, practice.questions.requireAskable(who, attemptId).exerciseId);
        practice.questions.ask(who, attemptId, question);
        return {};
      },
    ),
  };
}

type Routes = ReturnType<typeof createRoutes>;
export type RouteName = keyof Routes;
export type RequestOf<Name extends RouteName> = Parameters<Routes[Name]["answer"]>[1];
export type ResponseOf<Name extends RouteName> = Awaited<ReturnType<Routes[Name]["answer"]>>;
