// Takes the README's pictures from a real preview, at a phone's width.
import { fileURLToPath } from "node:url";
import type { BrowserContextOptions } from "playwright-core";
import { EditorPage, PHONE } from "../test/support/editor-page.js";
import type { PreviewPage } from "../test/support/preview-page.js";
import { SHARED_STACK_FROM_A_PHONE } from "../test/support/stack-attempts.js";
import { visitPreview } from "../test/support/visit-preview.js";

const PIXEL_RATIO = 2;

const picture = (name: string): string =>
  fileURLToPath(new URL(`../docs/images/${name}.png`, import.meta.url));

async function lesson(visit: PreviewPage): Promise<void> {
  await visit.command("lesson", { topic: "instance-methods" });
  const page = await visit.message("Page 1 of");
  // The first reader of a page gets its picture a moment after its text.
  await page.getByAltText("Object diagram").waitFor();
  await visit.photograph(picture("lesson"), page);
}

async function feedback(visit: PreviewPage): Promise<void> {
  await visit.command("submit", { exercise: "stack" });
  await visit.submit({ "Your code": SHARED_STACK_FROM_A_PHONE });
  const verdict = await visit.message(/❌ Stack.*Look at line/s);
  await visit.photograph(picture("verdict"), verdict);
  await visit.press("Step through", verdict);
  await visit.select("(the end)", await visit.message("👣 Step"));
  await visit.press("Draw objects", await visit.message("The end"));
  await visit.photograph(picture("objects"), (await visit.message("Hide objects")).locator(".picture"));
}

/** The sample group's week: its opener and the posts that follow it. */
async function week(visit: PreviewPage): Promise<void> {
  await visit.openChannel("daily");
  await visit.photograph(picture("week"), await visit.message("This week:"));
  await visit.photograph(picture("daily"), await visit.message("Daily exercise #16"));
}

async function leaderboard(visit: PreviewPage): Promise<void> {
  await visit.openChannel("leaderboard");
  await visit.photograph(picture("leaderboard"), await visit.message("🏆 Leaderboard"));
}

/** The editor, opened with the link in the preview's private reply. It has the draft that `feedback` left. */
async function editor(visit: PreviewPage): Promise<void> {
  await visit.command("exercise", { name: "stack" });
  const link = await visit.page.locator("a[href*='#exercise/']").last().getAttribute("href");
  const browser = visit.page.context().browser();
  if (!link || !browser) throw new Error("The reply has no link to the editor.");
  const failedOn = async (device: BrowserContextOptions): Promise<EditorPage> => {
    const opened = await EditorPage.open(browser, link, device);
    await opened.press("Submit");
    await opened.sees("Look at line 2");
    return opened;
  };
  const photograph = ({ page }: EditorPage, name: string) =>
    page.screenshot({ path: picture(`editor-${name}`), animations: "disabled" });

  await photograph(
    await failedOn({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 }),
    "desktop",
  );
  const phone = await failedOn({ ...PHONE, colorScheme: "dark", deviceScaleFactor: PIXEL_RATIO });
  await photograph(phone, "result");
  await phone.press("Go to line");
  await photograph(phone, "code");
  await phone.press("Result", "tab");
  await phone.press("Step through");
  await phone.page.getByRole("slider").fill("3");
  await phone.page.locator(".diagram:not(.stale)").waitFor();
  await photograph(phone, "step");
}

await visitPreview(async (visit) => {
  await visit.openChannel("study");
  for (const take of [lesson, feedback, editor, week, leaderboard]) await take(visit);
}, PIXEL_RATIO);
console.log("The pictures are in docs/images.");
