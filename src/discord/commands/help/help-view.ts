import { DAILY_BONUS, POINTS } from "../../../study/points.js";
import { buttonId } from "../../routes.js";
import { button, buttonRows, card, mainButton, type View } from "../../ui/message.js";
import { lines, paragraphs } from "../../ui/text.js";

export interface CommandList {
  commands: { name: string; description: string }[];
  /** The names of the commands in a message's Apps menu. */
  menus: string[];
}

const RULES = lines(
  `- An exercise earns ${POINTS[1]}, ${POINTS[2]} or ${POINTS[3]} points, once. The day's exercise earns ${DAILY_BONUS} more.`,
  "- Hints are free. Opening the solution first gives up the points.",
  "- After a wrong answer, a prediction earns half its points, and a choice earns none.",
  "- To keep your streak, solve a new exercise or the day's exercise, answer a new question in a lesson, or finish a review.",
  "- Seven days in a row earn a freeze, which covers a missed day. Breaks and days off end no streak.",
);

const SUPPORT = lines(
  "- Stuck? Press **Ask for help** under a failed answer, and the group sees your question.",
  "- `/me helper` signs you up to hear of questions on exercises that you have solved.",
  "- `/me reminder` sends you a DM when your streak still needs the day.",
);

export function helpView({ commands, menus }: CommandList): View {
  return card({
    title: "Dunder: object-oriented Python, together",
    description: paragraphs(
      "Read a little, try it, and get feedback at once. Only you see my replies, unless you share them.",
      lines(
        ...commands.map(({ name, description }) => `- \`/${name}\` ${description}`),
        ...menus.map((name) => `- Hold or right-click a message for **Apps → ${name}**`),
      ),
    ),
    fields: [
      { name: "⭐ Points and streaks", value: RULES },
      { name: "🙋 Help and reminders", value: SUPPORT },
    ],
    footer: "Moderators: start with /mod setup.",
    components: buttonRows([
      mainButton("Start reading", buttonId("lesson"), "📖"),
      button("Try an exercise", buttonId("next"), { emoji: "🧩" }),
    ]),
  });
}
