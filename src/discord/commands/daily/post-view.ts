import { type APIEmbedField, type MessageMentionOptions, roleMention } from "discord.js";
import type { Task } from "../../../course/task.js";
import type { Listing, Outline } from "../../../practice/member-study.js";
import type { NamedMembers } from "../../../store/queries/activity.js";
import type { DailyPost } from "../../../store/queries/daily.js";
import { DAILY_BONUS, POINTS } from "../../../study/points.js";
import { shortDate } from "../../../time/dates.js";
import { buttonId } from "../../routes.js";
import { lessonButton, partButtons } from "../../ui/buttons.js";
import { namesText } from "../../ui/group-text.js";
import {
  type Button,
  button,
  buttonRows,
  COLOUR,
  card,
  MAX,
  mainButton,
  type View,
} from "../../ui/message.js";
import { cut, dotted, lines, paragraphs, plain, plural, sentence } from "../../ui/text.js";
import {
  answerButtons,
  hintButton,
  stars,
  statementParts,
  wrongAnswerNote,
} from "../exercise/statement-view.js";
import { lessonName } from "../lesson/page-view.js";

const postHeading = ({ number, day }: DailyPost): string => `Daily exercise #${number} · ${shortDate(day)}`;

function solversFields(solvers: NamedMembers): APIEmbedField[] {
  const value = solvers.names.length > 0 ? namesText(solvers) : "Well done!";
  return solvers.count > 0 ? [{ name: `✅ Solved by ${plural(solvers.count, "member")}`, value }] : [];
}

export const WITHDRAWN =
  "The moderators have withdrawn this exercise. Those who solved it keep their points.";

export function withdrawnPostView(post: DailyPost, solvers: NamedMembers): View {
  return card({
    color: COLOUR.notice,
    author: postHeading(post),
    title: "🗄️ Withdrawn",
    description: WITHDRAWN,
    fields: solversFields(solvers),
  });
}

/** A link to the web editor is a credential, so a public message leads to the private statement, which has one. */
function publicButtons(task: Task, hasEditor: boolean): (Button | false | undefined)[] {
  const offersEditor = hasEditor && task.input.type === "code";
  return [
    offersEditor && mainButton("Use the web editor", buttonId("exercise", { exerciseId: task.id }), "🌐"),
    ...answerButtons(task),
    hintButton(task),
  ];
}

export function postView(
  post: DailyPost,
  task: Task,
  course: Outline,
  solvers: NamedMembers,
  hasEditor: boolean,
): View {
  const parts = statementParts(task);
  const page = course.pageOrFirst(task.lesson, task.pageId);
  const worth = `${stars(task)} · ${POINTS[task.difficulty]} points, +${DAILY_BONUS} on the day`;
  return card({
    author: postHeading(post),
    title: `🧩 ${sentence(task.title)}`,
    description: paragraphs(
      lines(page && `-# ${sentence(lessonName(page.lesson))}`, parts[0]),
      parts.length > 1 && "*There is more: press **Read on**.*",
    ),
    fields: solversFields(solvers),
    footer: lines(
      dotted(worth, wrongAnswerNote(task)),
      solvers.count === 0 && "Nobody has solved it yet",
      plain(task.credit ?? ""),
    ),
    components: buttonRows(
      partButtons(0, parts.length, (to) => buttonId("exercise", { exerciseId: task.id, part: to })),
      publicButtons(task, hasEditor),
      [
        page && lessonButton(page, "Read the lesson"),
        button("New here?", buttonId("new-here"), { emoji: "👋" }),
      ],
    ),
  });
}

/** The lines above a post, and whom they may notify. A server's @everyone role has the server's id. */
export function postGreeting(
  serverId: string,
  pingRoleId: string | undefined,
  afterBreak: boolean,
): { content?: string; allowedMentions: MessageMentionOptions } {
  const isEveryone = pingRoleId === serverId;
  const content = lines(
    afterBreak && "▶️ **The break is over.** Welcome back!",
    pingRoleId && `${isEveryone ? "@everyone" : roleMention(pingRoleId)} Today's exercise is here.`,
  );
  return {
    content: content || undefined,
    allowedMentions: {
      parse: isEveryone ? ["everyone"] : [],
      roles: pingRoleId && !isEveryone ? [pingRoleId] : [],
    },
  };
}

export const threadName = ({ number }: DailyPost, task: Listing): string =>
  cut(`#${number} ${plain(task.title)}`, MAX.threadName);

export function threadOpenerView(task: Task, hasEditor: boolean): View {
  return {
    content:
      "Questions and ideas about this exercise go here. Hide anything that gives it away: `||like this||`.",
    components: buttonRows(publicButtons(task, hasEditor)),
  };
}

export function solutionOfferView(task: Task): View {
  return {
    content:
      "This exercise's day is over. You can still solve it for its points, or read the solution and how it works. Only you will see it.",
    components: buttonRows([
      mainButton("Show the solution", buttonId("solution", { exerciseId: task.id }), "🔑"),
    ]),
  };
}
