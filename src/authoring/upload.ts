import type { Course } from "../course/course.js";
import type { ContentItem, Problem } from "../course/model.js";
import { parseUpload } from "../course/parse.js";
import { referenceProblems } from "../course/references.js";
import type { Sentence } from "../grading/results.js";
import { MemberError } from "../member-error.js";
import { type Catalogue, nounFor } from "./catalogue.js";
import { withLine } from "./problems.js";
import { unstatedNameWarnings } from "./unstated-names.js";

/** Every server's files are held in memory, and parsed again after a restart. */
export const OWN_FILES_LIMIT = { count: 300, mebibytes: 4 };

/** A content file that a moderator sent. */
export interface Upload {
  fileName: string;
  text: string;
}

/** A file that was written from a form may have shown `problems` already, and may word later ones itself. */
export type Written = Upload & { problems?: Sentence[]; describe?(problem: Problem): Sentence };

export interface Refused {
  status: "refused";
  upload: Upload;
  /** Whether the server has an item with this id and of this sort. */
  isUpdate: boolean;
  problems: Sentence[];
  /** False if the problems showed while the file was being written. */
  wasValidated: boolean;
}

export interface Valid {
  status: "valid";
  upload: Upload;
  item: ContentItem;
  /** What the moderator should look at, although the item can be added. */
  warnings: Problem[];
}

/** Validates a file against a server's own course. `check` runs its code. Rejects if the server has no room for it. */
export async function validateUpload(
  { problems: known = [], describe = withLine, ...upload }: Written,
  catalogue: Catalogue,
  check: (item: ContentItem, course: Course) => Promise<Problem[]>,
): Promise<Refused | Valid> {
  const { id, role, item, ...parsed } = parseUpload(upload.text, upload.fileName);
  const noun = role === "review" ? "review question" : role;
  const isUpdate = catalogue.withId(id).some((other) => nounFor(other) === noun);
  const refusal = { status: "refused", upload, isUpdate, wasValidated: known.length === 0 } as const;
  if (known.length > 0) return { ...refusal, problems: known };
  if (!item) return { ...refusal, problems: parsed.problems.map(describe) };
  if (!catalogue.ownFile(item.id)) requireRoom(catalogue, upload.text);
  const course = catalogue.courseWith(item);
  const problems = [...idClashes(item, catalogue), ...referenceProblems(item, course)];
  if (problems.length === 0) problems.push(...(await check(item, course)));
  if (problems.length > 0) return { ...refusal, problems: problems.map(describe) };
  return { status: "valid", upload, item, warnings: unstatedNameWarnings(item, course) };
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
