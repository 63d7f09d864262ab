import { expect, it } from "vitest";
import { startGroup } from "../../../support/group.js";
import { wholeText } from "../../../support/whole-text.js";

it("/help lists the commands, the rules, and how to get and give help", async () => {
  const { ada } = await startGroup();
  expect(wholeText(await ada.command("help").reply())).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    Dunder: object-oriented Python, together
    Read a little, try it, and get feedback at once. Only you see my replies, unless you share them.

    - /lesson Read on from where you stopped, or find a topic
    - /exercise Open your next exercise, or find one
    - /submit Send your answer to an exercise, typed or as a file
    - /daily Today's exercise for the group
    - /run Run any Python code
    - /review A few quick questions on what you have read
    - /progress Your lessons, points and streak, and what to do next
    - /leaderboard The group's standings, and your place
    - \`/me\` Your settings and your data
    - \`/mod\` For moderators: run the study group
    - Hold or right-click a message for **Apps → Run this code**
    ⭐ Points and streaks
    - An exercise earns 10, 20 or 40 points, once. The day's exercise earns 10 more.
    - Hints are free. Opening the solution first gives up the points.
    - After a wrong answer, a prediction earns half its points, and a choice earns none.
    - To keep your streak, solve a new exercise or the day's exercise, answer a new question in a lesson, or finish a review.
    - Seven days in a row earn a freeze, which covers a missed day. Breaks and days off end no streak.
    🙋 Help and reminders
    - Stuck? Press **Ask for help** under a failed answer, and the group sees your question.
    - /me helper signs you up to hear of questions on exercises that you have solved.
    - /me reminder sends you a DM when your streak still needs the day.
    Moderators: start with /mod setup.
    [Start reading] [Try an exercise]"
  `);
});
