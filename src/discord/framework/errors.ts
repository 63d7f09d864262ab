import { MemberError } from "../../member-error.js";
import { explainError } from "../../practice/errors.js";
import { type Button, notice, type View } from "../ui/message.js";
import { sentence } from "../ui/text.js";

/** A `MemberError` that is thrown inside discord/. Its message is Markdown, and it can offer buttons. */
export class Refusal extends MemberError {
  readonly buttons: Button[];

  constructor(markdown: string, ...buttons: Button[]) {
    super(markdown);
    this.buttons = buttons;
  }
}

/** What to tell a member about an error, in Markdown. */
export function explain(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  const { isOurFault, message } = explainError(error);
  return isOurFault ? `🔧 **This is my fault, not yours.** ${message}` : sentence(message);
}

export function errorView(error: unknown): View {
  return notice(explain(error), ...(error instanceof Refusal ? error.buttons : []));
}
