import type { Listing } from "../../../practice/member-study.js";
import { buttonId } from "../../routes.js";
import { type Button, button } from "../../ui/message.js";
import { cut, plain } from "../../ui/text.js";

type Route = "mod-queue" | "mod-post" | "mod-edit" | "mod-regrade";

/** For `findExercise`: a button under "Did you mean" that repeats the command with that exercise. */
export const repeatWith =
  (route: Route, verb: string, day?: number) =>
  ({ id, title }: Listing): Button =>
    button(cut(`${verb} ${plain(title)}`, 60), buttonId(route, { exerciseId: id, day }));
