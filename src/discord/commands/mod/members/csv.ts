import { stringify } from "csv-stringify/sync";
import type { Course } from "../../../../course/course.js";
import type { MemberWork } from "../../../../study/roster.js";
import { localDateTime } from "../../../../time/days.js";
import { plain } from "../../../ui/text.js";

/** With more rows than this, the file leaves out the exercises that a member never opened. */
const MOST_ROWS_OF_ALL_EXERCISES = 50_000;

const HEADER = [
  "member",
  "member_id",
  "lesson",
  "exercise",
  "exercise_id",
  "solved_at",
  "attempts",
  "opened_solution",
  "points",
];

export const hasAllExercises = (members: number, course: Course): boolean =>
  members * course.exercises.length <= MOST_ROWS_OF_ALL_EXERCISES;

export interface CsvOptions {
  course: Course;
  zone: string;
  withUnopened: boolean;
  largestBytes: number;
}

// An apostrophe before `=`, `+`, `-` or `@` keeps a spreadsheet from running a name as a formula.
const encode = (rows: (string | number)[][]): Buffer =>
  Buffer.from(
    stringify(rows, { escape_formulas: true, record_delimiter: "windows", quoted_match: /[;\t\r\n]/ }),
  );

function rowsOf({ userId, name, work }: MemberWork, { course, zone, withUnopened }: CsvOptions) {
  const byId = new Map(work.map((row) => [row.exerciseId, row]));
  return course.exercises.flatMap(({ id, title, lesson }) => {
    const row = byId.get(id);
    if (!row && !withUnopened) return [];
    return [
      [
        name,
        // A spreadsheet would read the bare id as a number, and round it to 15 digits.
        `<@${userId}>`,
        course.lesson(lesson ?? "")?.week ?? "",
        plain(title),
        id,
        row?.solvedAt ? localDateTime(row.solvedAt, zone) : "",
        row?.attempts ?? 0,
        row?.gaveUpAt ? "yes" : "no",
        row?.points ?? 0,
      ],
    ];
  });
}

/** A row for each member and exercise, in as many files as it takes. Each file has the header. */
export async function* csvFiles(
  members: AsyncIterable<MemberWork>,
  options: CsvOptions,
): AsyncGenerator<Buffer> {
  // Excel reads a file as UTF-8 only if it starts with a byte order mark.
  const header = Buffer.concat([Buffer.from("\ufeff"), encode([HEADER])]);
  let [chunks, bytes]: [Buffer[], number] = [[header], header.length];
  for await (const member of members) {
    const chunk = encode(rowsOf(member, options));
    if (bytes + chunk.length > options.largestBytes && chunks.length > 1) {
      yield Buffer.concat(chunks);
      [chunks, bytes] = [[header], header.length];
    }
    chunks.push(chunk);
    bytes += chunk.length;
  }
  yield Buffer.concat(chunks);
}
