import { ButtonStyle } from "discord.js";
import { nounFor } from "../../../../authoring/catalogue.js";
import type { Refused } from "../../../../authoring/upload.js";
import type { Course } from "../../../../course/course.js";
import { type Check, type ContentItem, isCodeExercise, isReviewQuestion } from "../../../../course/model.js";
import { inputText, programCheckOf } from "../../../../course/program-checks.js";
import type { Sentence } from "../../../../grading/results.js";
import type { Saved } from "../../../../study/additions.js";
import { buttonId } from "../../../routes.js";
import { exerciseButton, lessonButton } from "../../../ui/buttons.js";
import {
  type Button,
  button,
  buttonRows,
  COLOUR,
  card,
  notice,
  textFile,
  type View,
} from "../../../ui/message.js";
import {
  boldTitle,
  excerpt,
  fit,
  inlineCode,
  lines,
  paragraphs,
  plural,
  sentence,
} from "../../../ui/text.js";

const LIST_LENGTH = 2_500;
const MOST_LISTED = 10;
const PROBLEM_LENGTH = 600;
const MOST_WARNINGS = 4;
const WARNING_LENGTH = 250;

export const extrasButton = (exerciseId: string): Button =>
  button("Starter, hints and difficulty", buttonId("edit-extras", { exerciseId }), { emoji: "🪜" });

/** Every problem is in the message or in the file beside it. */
export function problemsView({ isUpdate, problems }: Refused, advice: string, retry?: Button): View {
  let length = 0;
  const listed = problems
    .slice(0, MOST_LISTED)
    .map((problem) => fit(problem, PROBLEM_LENGTH, sentence))
    .filter((line) => {
      length += line.length;
      return length <= LIST_LENGTH;
    });
  const isWhole = problems.every((problem, at) => listed[at] === sentence(problem));
  return card({
    color: COLOUR.failed,
    title: `❌ Not ${isUpdate ? "updated" : "added"}: ${plural(problems.length, "problem")}`,
    description: paragraphs(
      listed.map((line) => `- ${line.replaceAll("\n", " ")}`).join("\n"),
      !isWhole && "`problems.txt` has all of them in full.",
      advice,
    ),
    components: buttonRows([retry]),
    files: isWhole ? [] : [textFile("problems.txt", `${problems.join("\n")}\n`)],
  });
}

function warningsText(warnings: Sentence[]): string {
  const shown = warnings
    .slice(0, MOST_WARNINGS)
    .map((warning) => `⚠️ ${fit(warning, WARNING_LENGTH, sentence)}`);
  const rest = warnings.length - shown.length;
  return paragraphs(
    ...shown,
    rest > 0 && `⚠️ There ${rest === 1 ? "is" : "are"} ${rest} more. Correct these first.`,
  );
}

/** `draftId` names the saved file, which the button adds. */
export function confirmReplacementView(
  item: ContentItem,
  shared: ContentItem,
  draftId: string,
  warnings: Sentence[],
): View {
  return notice(
    paragraphs(
      `${boldTitle(item)} passed its checks, but its id ${inlineCode(item.id)} is that of the course's ${nounFor(shared)} ${boldTitle(shared)}.`,
      warningsText(warnings),
      "To keep both, give your file another `id:` and add it again.",
      "Or replace the course's, in this server only. Members' progress on it carries over to yours, and `/mod retire` can undo it.",
    ),
    button("Replace it here", buttonId("add-replace", { draftId }), { style: ButtonStyle.Danger }),
  );
}

function whereToFind(item: ContentItem, course: Course): string {
  const lessonId = item.kind === "lesson" ? item.id : item.lesson;
  if (lessonId !== undefined && !course.lessons.some(({ id }) => id === lessonId))
    return `The term does not have the lesson ${inlineCode(lessonId)}. To offer it to members, add it to the \`lessons\` of \`/mod term\`.`;
  if (item.kind === "lesson")
    return `Members find its ${plural(item.pages.length, "page")} with \`/lesson\`.`;
  if (isReviewQuestion(item)) return "It comes up in `/review`.";
  return "Members find it with `/exercise`. `/mod post` makes it today's, and `/mod queue` the next.";
}

function resultsText(check: Check): string {
  const program = programCheckOf(check);
  if (!program) return `# ${check.name}\n${check.transcript}`;
  return lines(`# ${check.name}`, inputText(program.input), "# prints:", program.output);
}

/** What the moderator is shown, and the exercise whose regrade follows it. */
export type AdditionView = View & Pick<Saved, "toRegrade">;

const reusedIdWarning = (id: string): string =>
  `A deleted exercise had the id \`${id}\`, so members who solved that one have solved this one too. If this is a new exercise, give it another \`id:\` and add it again.`;

/** `edit` is set if the item came from the form, which that button opens again. */
export function addedView(saved: Saved, course: Course, warnings: Sentence[], edit?: Button): AdditionView {
  const { item, isUpdate, reusesId, previousText, toRegrade } = saved;
  const page = item.kind === "lesson" && course.page(item.id);
  const checks = edit && isCodeExercise(item) ? item.checks : [];
  const results = checks.map(resultsText).join("\n\n");
  const view = card({
    color: COLOUR.passed,
    title: `✅ ${isUpdate ? "Updated" : "Added"}: ${fit(item.title, 120, sentence)}`,
    description: paragraphs(
      warningsText(reusesId ? [reusedIdWarning(item.id), ...warnings] : warnings),
      whereToFind(item, course),
      edit && "**Your solution gave these results.** Members' code must give the same, so look them over.",
      edit && excerpt(results, { limit: LIST_LENGTH, language: "python" }).markdown,
      edit && "`/mod edit` opens it again at any time.",
    ),
    footer: `Id: ${item.id} · only in this server`,
    components: buttonRows([
      page && lessonButton(page, "See it"),
      item.kind !== "lesson" && !isReviewQuestion(item) && exerciseButton(item, "See it"),
      edit,
      edit && extrasButton(item.id),
    ]),
    // The version that is replaced comes back, so that an id used twice by accident loses nothing.
    files: previousText ? [textFile(`${item.id}-previous.md`, previousText)] : [],
  });
  return { ...view, toRegrade };
}
