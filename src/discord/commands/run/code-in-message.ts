import { ComponentType, type Message, type MessageSnapshot } from "discord.js";
import type { Practice } from "../../../practice/practice.js";
import type { Member } from "../../../study/study.js";
import type { RemoteFile } from "../../framework/download.js";
import { Refusal } from "../../framework/errors.js";
import { type Route, routeOf } from "../../routes.js";
import { taskText } from "../exercise/statement-view.js";

const PYTHON_BLOCK = /```py(?:thon)?\n(.*?)\n```/s;
const LEADING_PINGS = /^(?:(?:<@[!&]?\d+>|@everyone|@here)[ ,:]*)+/;
/** A lesson or a review is waiting for an answer as long as its message has one of these buttons. */
const ANSWER_ROUTES: string[] = ["answer", "review-choice", "review-predict"] satisfies Route<"buttons">[];

/**
 * What "Run this code" should run: a fenced block, else a Python file, else the code in an embed, else the
 * text, else any file. It refuses a question that `who` has yet to answer.
 */
export function codeInMessage(
  practice: Practice,
  who: Member,
  target: Message,
): { code?: string; file?: RemoteFile } {
  // A forward has no content of its own.
  const message = target.messageSnapshots.first() ?? target;
  const { content, attachments, embeds } = message;
  // A shared program that was too long to show is attached whole.
  const sharedFile = attachments.find(({ name }) => name === "code.py");
  if (sharedFile) return { file: sharedFile };
  if (content.includes("```")) return { code: content };
  const pythonFile = attachments.find(({ name }) => /\.(py|txt|ipynb)$/i.test(name));
  if (pythonFile) return { file: pythonFile };
  const inEmbed = embeds.map(({ description }) => description?.match(PYTHON_BLOCK)?.[1]).find(Boolean);
  if (inEmbed && isUnanswered(practice, who, message, inEmbed))
    throw new Refusal("Running this would give the answer away. Answer the question first, and then run it.");
  const code = inEmbed ?? content.replace(LEADING_PINGS, "");
  if (code.trim() !== "") return { code };
  const file = attachments.first();
  if (file) return { file };
  throw new Refusal(
    "That message holds no code. Pick one with Python in it, or use `/run` to type your own.",
  );
}

function isUnanswered(
  practice: Practice,
  who: Member,
  message: Message | MessageSnapshot,
  code: string,
): boolean {
  const controls = message.components.flatMap((row) =>
    row.type === ComponentType.ActionRow ? row.components : [],
  );
  if (controls.some(({ customId, disabled }) => !disabled && ANSWER_ROUTES.includes(routeOf(customId ?? ""))))
    return true;
  // An exercise is known by its code, because a post is the same for everyone and a forward may lose its buttons.
  const question = practice
    .questionTasks(who.serverId)
    .find((task) => taskText(task).match(PYTHON_BLOCK)?.[1]?.trim() === code.trim());
  if (!question) return false;
  const { solved, gaveUp, bonusOnOffer } = practice.open(who, question.id).state;
  return bonusOnOffer > 0 || !(solved || gaveUp);
}
