import type { Course } from "../course/course.js";
import type { ContentItem, Problem } from "../course/model.js";
import { parseUpload } from "../course/parse.js";
import { referenceProblems } from "../course/references.js";
import { MemberError } from "../member-error.js";
import { type Catalogue, nounFor } from "./catalogue.js";
import { unstatedNameWarnings } from "./unstated-names.js";

/** Every server's files are held in memory, and parsed again after a restart. */
export const OWN_FILES_LIMIT = { count: 300, mebibytes: 4 };

/** A content file that a moderator sent. */
export interface Upload {
  fileName: string;
  text: string;
}

export interface ValidatedUpload {
  /** Whether the server has an item with this id and of this sort. Known even when the file has problems. */
  isUpdate: boolean;
  /** Absent when there are problems. */
  item?: ContentItem;
  problems: Problem[];
  /** What the moderator should look at, although the item can be added. */
  warnings: Problem[];
}

/** Validates a file against a server's own course. `check` runs its code. Rejects if the server has no room for it. */
export async function validateUpload(
  { text, fileName }: Upload,
  catalogue: Catalogue,
  check: (item: ContentItem, course: Course) => Promise<Problem[]>,
): Promise<ValidatedUpload> {
  const parsed = parseUpload(text, fileName);
  const { id, role, item } = parsed;
  const noun = role === "review" ? "review question" : role;
  const isUpdate = catalogue.withId(id).some((other) => nounFor(other) === noun);
  if (!item) return { isUpdate, problems: parsed.problems, warnings: [] };
  if (!catalogue.ownFile(item.id)) requireRoom(catalogue, text);
  const course = catalogue.courseWith(item);
  const problems = [...idClashes(item, catalogue), ...referenceProblems(item, course)];
  if (problems.length === 0) problems.push(...(await check(item, course)));
  return problems.length > 0
    ? { isUpdate, problems, warnings: [] }
    : { isUpdate, item, problems, warnings: unstatedNameWarnings(item, course) };
}

function requireRoom({ ownFiles }: Catalogue, text: string): void {
  const { count, mebibytes } = OWN_FILES_LIMIT;
  const bytes = ownFiles.reduce((sum, file) => sum + Buffer.byteLength(file.text), Buffer.byteLength(text));
  if (ownFiles.length < count && bytes <= mebibytes * 2 ** 20) return;
  throw new MemberError(
    `There is no room for a new file: a server can have ${count} files of its own, and ${mebibytes} MiB in all. You can still update the ones you have. To make room, name one in \`/mod retire\`, and then delete it.`,
  );
}

function idClashes(item: ContentItem, catalogue: Catalogue): Problem[] {
  const others = catalogue.withId(item.id).filter((other) => nounFor(other) !== nounFor(item));
  return others.map((other) => ({
    file: item.file,
    line: 1,
    message: `The id \`${item.id}\` is taken by the ${nounFor(other)} "${other.title}". Give this ${nounFor(item)} another, with \`id:\` in the front matter.`,
  }));
}
