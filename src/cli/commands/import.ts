import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SetupError } from "../../app/exit.js";
import { readSettings } from "../../app/settings.js";
import { Course } from "../../course/course.js";
import { convertExercise, importedId } from "../../course/exercism/convert.js";
import { OutFolder, stamped } from "../../course/exercism/out-folder.js";
import { type Listing, Track, TrackError } from "../../course/exercism/track.js";
import { isCodeExercise } from "../../course/model.js";
import { LARGEST_CONTENT_BYTES, parseContent } from "../../course/parse.js";
import { checkItem } from "../../discord/commands/mod/content/check-item.js";
import type { Grader } from "../../grading/grader.js";
import { forTerminal } from "../terminal.js";
import { withGrader } from "../with-grader.js";

const LICENCE_FILE = "exercism-LICENSE.txt";
const UNFINISHED: Record<string, string> = {
  deprecated: "it is deprecated",
  wip: "it is a work in progress",
};

interface ImportResult {
  status: "imported" | "skipped" | "failed";
  reason?: string;
}

export async function run(checkout: string, { out }: { out: string }): Promise<boolean> {
  const settings = readSettings();
  const track = openTrack(checkout);
  const folder = openFolder(out);
  const counts = { imported: 0, skipped: 0, failed: 0 };
  const note = (slug: string, { status, reason }: ImportResult): void => {
    counts[status]++;
    console.log(forTerminal(`${status.padEnd(8)} ${slug}${reason ? `: ${reason}` : ""}`));
  };
  // One at a time, so that a slow example has the machine to itself and stays within the time limit.
  await withGrader(settings, async (grader) => {
    for (const listing of track.listings) note(listing.slug, await importOne(track, listing, folder, grader));
  });
  for (const slug of track.unlisted())
    note(slug, { status: "skipped", reason: "the track's config.json does not list it" });
  console.log(`\n${counts.imported} imported, ${counts.skipped} skipped, ${counts.failed} failed.`);
  if (counts.imported > 0) {
    if (track.licence) folder.write(LICENCE_FILE, track.licence);
    console.log(`To offer them, set DUNDER_CONTENT=${resolve(out)} and restart the bot.`);
  }
  return counts.failed === 0;
}

function openTrack(checkout: string): Track {
  const advice = 'Name the folder that "git clone https://github.com/exercism/python" makes.';
  if (!existsSync(checkout)) throw new SetupError(`${checkout} does not exist. ${advice}`);
  try {
    return new Track(checkout);
  } catch (error) {
    if (!(error instanceof TrackError)) throw error;
    throw new SetupError(`${checkout} is not Exercism's Python track: ${error.message}. ${advice}`);
  }
}

function openFolder(path: string): OutFolder {
  try {
    return new OutFolder(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`${path} is not a folder that can be written (${code}). Give --out another.`);
  }
}

async function importOne(
  track: Track,
  listing: Listing,
  folder: OutFolder,
  grader: Grader,
): Promise<ImportResult> {
  const name = `${importedId(listing.slug)}.md`;
  if (Object.hasOwn(UNFINISHED, listing.status))
    return { status: "skipped", reason: UNFINISHED[listing.status] };
  try {
    if (!folder.mayWrite(name))
      return {
        status: "skipped",
        reason: `${name} was written or edited by someone; delete it to import anew`,
      };
    const place = { order: track.listings.indexOf(listing) + 1, licence: track.licence };
    const text = stamped(convertExercise(listing, track.read(listing.slug), place));
    const result = await validate(text, name, grader);
    if (result.status === "imported") folder.write(name, text);
    return result;
  } catch (error) {
    // An error with a `syscall` comes from reading or writing the file in the output folder.
    if (error instanceof TrackError || (error instanceof Error && "syscall" in error))
      return { status: "failed", reason: error.message };
    throw error;
  }
}

async function validate(text: string, name: string, grader: Grader): Promise<ImportResult> {
  if (Buffer.byteLength(text) > LARGEST_CONTENT_BYTES)
    return { status: "failed", reason: `it would be larger than ${LARGEST_CONTENT_BYTES / 1024} KiB` };
  const parsed = parseContent(text, name);
  const { item } = parsed;
  const problems = item ? await checkItem(item, new Course([item]), grader) : parsed.problems;
  if (problems.length === 0) return { status: "imported" };
  if (item && isCodeExercise(item) && (await grader.grade(item, item.starter.code)).verdict === "passed")
    return { status: "skipped", reason: "it is a refactoring exercise, whose starter already passes" };
  return { status: "failed", reason: problems.map(({ message }) => message).join(" ") };
}
