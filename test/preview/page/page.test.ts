import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Locator } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { mistakeTitle } from "../../../src/course/mistakes.js";
import { stableId } from "../../../src/fake-discord/snowflakes.js";
import { lacksBrowser, launchBrowser } from "../../support/browser.js";
import { folderWith } from "../../support/dunder.js";
import { type PreviewProcess, spawnPreview } from "../../support/preview.js";
import { PreviewPage } from "../../support/preview-page.js";
import { RIGHT_STACK, SHARED_STACK_FROM_A_PHONE } from "../../support/stack-attempts.js";

const FENCE = "```";
const lesson = (prose: string, output: string): string =>
  `---\nkind: lesson\nid: sums\ntitle: Sums\n---\n\n## Adding\n\n${prose}\n\n` +
  `${FENCE}python\nprint(1 + 1)\n${FENCE}\n\n${FENCE}output\n${output}\n${FENCE}\n`;

const PIGGY_BANK = `# Piggy bank

Write a class \`PiggyBank\` whose \`total()\` starts at 0.

## Checks

### A new bank is empty

${FENCE}pycon
>>> PiggyBank().total()
0
${FENCE}

## Solution

${FENCE}python
class PiggyBank:
    def total(self):
        return 0
${FENCE}
`;

const shown = async (part: Locator | Promise<Locator>): Promise<string> => (await part).innerText();

// One visit, in order: later tests build on what earlier ones did.
describe.skipIf(lacksBrowser("the preview's page"))("the preview's page", () => {
  let content: string;
  let browser: Browser;
  let preview: PreviewProcess;
  let visit: PreviewPage;

  beforeAll(async () => {
    content = mkdtempSync(join(tmpdir(), "dunder-content-"));
    browser = await launchBrowser();
    preview = await spawnPreview({ DUNDER_CONTENT: content });
    visit = await PreviewPage.open(browser, preview.address);
  });
  afterEach(() => expect(visit.problems.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await preview?.stop();
    rmSync(content, { recursive: true });
  });

  it("opens on a sample group in its third week, and says that it is a sample", async () => {
    expect(await shown(visit.page.locator(".sample"))).toContain("Sample group");
    expect(await visit.page.getByText(/^\s*This week: /).count()).toBe(3);
    expect(await shown(visit.message("This week: "))).toMatch(/Did every day.*Lesson 3/s);
  });

  it("opens a lesson from #study, and turns its pages", async () => {
    await visit.openChannel("study");
    await visit.press(/Read a lesson/);
    const page = await visit.message("Page 1 of");
    await visit.press("Next", page);
    await page.getByText("Page 2 of").waitFor();
    await visit.select(/^\s*4\. /, page);
    await page.getByText("Page 4 of").waitFor();
    expect(await page.locator("pre [class^=hljs-]").count()).toBeGreaterThan(0);
    expect(await visit.page.locator(".scroller").evaluate((one) => one.scrollWidth)).toBeLessThanOrEqual(390);
  });

  it("takes a double tap as one", async () => {
    const page = await visit.message("Page 4 of");
    const next = page.getByRole("button", { name: "Next", exact: true });
    const actions: string[] = [];
    visit.page.on("request", (request) => actions.push(request.postData() ?? ""));
    await next.evaluate((button: HTMLElement) => {
      button.click();
      button.click();
    });
    await page.getByText("Page 5 of").waitFor();
    const [tap, ...more] = actions.filter((body) => body.includes('"click"'));
    expect(more).toEqual([]);
    // A slower second tap finds its button gone.
    const late = await visit.page.request.post(`${preview.address}actions`, { data: tap });
    expect(await late.json()).toEqual({});
    expect(await shown(page)).toContain("Page 5 of");
  });

  it("completes a command and its option from the keyboard", async () => {
    const { page } = visit;
    await page.getByLabel("Message", { exact: true }).pressSequentially("/exer");
    await page.keyboard.press("Enter");
    await page.keyboard.insertText("stack");
    await page.locator("[role=option]:first-child", { hasText: "Stack ·" }).waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    // The command has another option, so picking an exercise does not send it yet.
    await page.keyboard.press("Enter");
    expect(await shown(visit.message("a pile of plates"))).toContain("Ada used /exercise");
  });

  it("capitalises each line and does not indent, as a phone does, and takes several lines in an option", async () => {
    const code = visit.page.getByLabel("Your code", { exact: true });
    await visit.command("run");
    await code.pressSequentially("if True:\nprint(1)\n  x");
    expect(await code.inputValue()).toBe("If True:\nPrint(1)\n  X");
    await code.press("Backspace");
    await code.press("x");
    expect(await code.inputValue()).toMatch(/ x$/);
    await visit.page.keyboard.press("Escape");
    await code.waitFor({ state: "detached" });
    await visit.command("run", { code: "if True:\n    print(6 * 7)" });
    expect(await shown(visit.message("▶️ Output"))).toContain("42");
  });

  it("keeps what was typed into a dismissed form", async () => {
    const statement = await visit.message("a pile of plates");
    const code = visit.page.getByLabel("Your code", { exact: true });
    await visit.press("Open the form", statement);
    expect(await code.inputValue()).toContain("class Stack:");
    expect(await code.evaluate((box) => getComputedStyle(box).fontFamily)).not.toContain("monospace");
    await code.fill("# half done");
    await visit.page.keyboard.press("Escape");
    await code.waitFor({ state: "detached" });
    await visit.press("Open the form", statement);
    expect(await code.inputValue()).toBe("# half done");
  });

  it("keeps the form open when its file is too large", async () => {
    const dialog = visit.page.getByRole("dialog");
    const upload = dialog.getByLabel("Or send a file");
    await upload.setInputFiles(join(folderWith({ "big.py": Buffer.alloc(10 * 1024 * 1024 + 1) }), "big.py"));
    await dialog.getByRole("button", { name: "Submit" }).click();
    expect(await shown(dialog.getByRole("alert"))).toContain("big.py is larger than the 10 MiB");
    await upload.setInputFiles([]);
  });

  it("repairs, diagnoses and draws a stack whose list sits on the class", async () => {
    await visit.submit({ "Your code": SHARED_STACK_FROM_A_PHONE });
    const verdict = await visit.message(/❌ Stack.*Look at line/s);
    expect(await shown(verdict)).toMatch(/curly quotes/);
    expect(await shown(verdict)).toMatch(/line 2.*_items = \[\]/is);
    await visit.press("Step through", verdict);
    await visit.select("(the end)", await visit.message("👣 Step"));
    await visit.press("Draw objects", await visit.message("The end"));
    const picture = (await visit.message("Hide objects")).locator(".picture img");
    await picture.evaluate((image: HTMLImageElement) => image.decode());
    expect(await picture.getAttribute("alt")).toMatch(/first.*second.*_items/s);
  });

  it("brings that mistake back in /review and /mod insights", async () => {
    await visit.command("review");
    expect(await shown(visit.message("used /review"))).toContain("this came up in your own code");
    await visit.become("Mia");
    await visit.command("mod insights");
    const insights = await shown(visit.message("used /mod insights"));
    expect(insights).toContain("Two stacks do not share one list");
    expect(insights).toContain(mistakeTitle("shared-mutable-class-attribute"));
    expect(await visit.page.getByText("❌ Stack").count()).toBe(0);
    await visit.become("Ada");
  });

  it("lists a question's thread, comes back to it after a reload, and names the sample's members", async () => {
    await visit.press(/Ask for help/, await visit.message("❌ Stack"));
    await visit.page.getByRole("dialog").getByRole("textbox").fill("Why is it shared?");
    await visit.submit();
    await visit.become("Ben");
    await visit.page.getByLabel("Threads").selectOption({ index: 1 });
    expect(await shown(visit.message("Why is it shared?"))).toContain("Ada");
    const thread = await shown(visit.page.locator(".channel-name"));
    await visit.page.reload();
    expect(await shown(visit.page.locator(".channel-name"))).toBe(thread);
    expect(await shown(visit.page.locator(".roles"))).toBe("Ben's roles: Learners");
    await visit.post(`Thanks, <@${stableId("user sample-Priya")}>`);
    expect(await shown((await visit.message("Thanks,")).locator("discord-mention"))).toBe("Priya");
    await visit.become("Ada");
    await visit.openChannel("study");
  });

  it("passes the corrected stack, sent as a file", async () => {
    await visit.press("Try again", await visit.message("❌ Stack"));
    await visit.submit({ "Or send a file": { name: "stack.py", data: RIGHT_STACK } });
    expect(await shown(visit.message("✅ Stack"))).toMatch(/\+20/);
  });

  it("shows markup as text, and loads nothing that a message names", async () => {
    const markup = '<img src="nothing.png" onerror="document.title = 1"><b id="injected">';
    await visit.post(`${markup} [link](javascript:void(0)) <:snake:123456789012345678> __init__`);
    const posted = await visit.message("injected");
    expect(await shown(posted)).toContain(markup);
    expect(await posted.locator("a, #injected, img[onerror]").count()).toBe(0);
    expect(await shown(posted.locator("u"))).toBe("init");
    await posted.locator("u").click({ button: "right" });
    await visit.press("Delete message", posted);
    await posted.waitFor({ state: "detached" });

    await visit.post(`${FENCE}py\nprint('${markup}', chr(96) * 3, "__init__ @everyone")\n${FENCE}`);
    await visit.menu("Run this code", await visit.message("chr(96)"));
    const result = await visit.message("used Run this code");
    expect((await shown(result)).replaceAll("\u200b", "")).toContain(`${markup} ${FENCE} __init__ @everyone`);
    expect(await visit.page.locator("#injected, img[onerror]").count()).toBe(0);
  });

  it("downloads long output", async () => {
    await visit.command("run", { file: { name: "long.py", data: 'print("z" * 9000)' } });
    const link = (await visit.message("zzzz")).locator("a.file");
    const [download] = await Promise.all([visit.page.waitForEvent("download"), link.click()]);
    expect(readFileSync(await download.path(), "utf8").trim()).toBe("z".repeat(9000));
  });

  it("lets a moderator set up, add an exercise and post it, and shows a solve on the board", async () => {
    await visit.page.getByRole("button", { name: /Run the group/ }).click();
    await visit.page.locator(".options").waitFor();
    await visit.send();
    await visit.message("Settings saved");
    await visit.command("mod add", { file: { name: "piggy-bank.md", data: PIGGY_BANK } });
    await visit.message(/✅.*Piggy bank/);
    await visit.command("mod post", { exercise: "piggy-bank" });

    await visit.become("Ben");
    await visit.openChannel("daily");
    await visit.press("Open the form", await visit.message("starts at 0"));
    await visit.submit({ "Your code": "class PiggyBank:\n    def total(self):\n        return 0" });
    const verdict = await visit.message("✅ Piggy bank");
    await (await visit.message("starts at 0")).getByText(/Nobody has solved/).waitFor({ state: "detached" });
    const { y = 0, height = 0 } = (await verdict.boundingBox()) ?? {};
    expect(y + height, "the verdict stays in view while the post above it is edited").toBeLessThan(844);
    await visit.openChannel("leaderboard");
    expect(await shown(visit.message(/This week.*Ben/s))).toMatch(/Ben\W+20/);
  });

  it("steps to the next day, with its post and thread, and to the evening's reminder", async () => {
    await visit.command("me timezone", { zone: "Asia/Kolkata" });
    await visit.command("me reminder", { time: "23:45" });
    await visit.openChannel("daily");
    const threads = visit.page.getByRole("button", { name: "Open the thread" });
    const before = await threads.count();
    await visit.nextDay();
    await visit.nextDay();
    await threads.nth(before + 1).click();
    await visit.post("Any tips?");
    await visit.message("Any tips?");
    await visit.openChannel("DMs");
    expect(await shown(visit.message("1-day streak"))).toContain("Study group");
  });

  it("jumps a week, in which the sample group goes on and the DMs that fall due arrive", async () => {
    await visit.become("Mia");
    await visit.openChannel("study");
    await visit.command("me timezone", { zone: "Asia/Kolkata" });
    await visit.command("me reminder", { time: "23:45" });
    await visit.command("submit", { exercise: "stack", file: { name: "stack.py", data: RIGHT_STACK } });
    await visit.message(/✅.*[Ss]tack/);
    await visit.openChannel("daily");
    await visit.press("Next week");
    expect(await shown(visit.message(/This week: .*Lesson 4/s))).toContain("Did every day");

    await visit.openChannel("DMs");
    expect(await shown(visit.message("1-day streak"))).toContain("Study group");
    expect(await visit.page.locator("article", { hasText: "-day streak" }).count()).toBe(1);
    await visit.become("Ben");
    await visit.openChannel("DMs");
    expect(await shown(visit.message("A new lesson has opened"))).toContain("Study group");
  });

  it("lets Mia set up roles, and shows the one that a member drops and takes", async () => {
    await visit.become("Mia");
    await visit.openChannel("study");
    await visit.command("mod setup", { ping_role: "@Learners" });
    await visit.command("mod roles", { role: "@Graduate", lessons: "1" });
    const roles = await visit.message("used /mod roles");
    expect(await shown(roles)).toMatch(/Graduate\s+for 1 lesson/);
    await visit.press(/Let members take/, roles);
    await visit.press(/Post/, roles);
    await visit.become("Ada");
    const offer = await visit.message("Would you like a ping");
    for (const expected of ["none", "Learners"]) {
      await visit.press("Ping me daily", offer);
      await visit.page.getByText(`Ada's roles: ${expected}`).waitFor();
    }
  });

  it("picks several options of a menu", async () => {
    await visit.become("Mia");
    await visit.command("mod schedule");
    const schedule = await visit.message("used /mod schedule");
    await schedule.locator("summary", { hasText: "Sunday" }).click();
    await schedule.getByLabel("Saturday").uncheck();
    await schedule.getByLabel("Sunday").uncheck();
    await visit.press("Done", schedule);
    await schedule.locator("summary", { hasText: /^Monday, .*, Friday$/ }).waitFor();
    expect(await schedule.getByLabel("Sunday").isChecked()).toBe(false);
  });

  it("reloads content on save, and shows its problems until they are fixed", async () => {
    const file = join(content, "sums.md");
    const problems = visit.page.locator(".problems");
    await visit.openChannel("study");
    writeFileSync(file, "---\nkind: <i>poem</i>\n---\n");
    await problems.getByText(/sums\.md:2: .*kind/).waitFor();
    writeFileSync(file, lesson("One and one.", "3"));
    await problems.getByText(/sums\.md:\d+: .*print/).waitFor();
    writeFileSync(file, lesson("One and one make two.", "2"));
    await problems.waitFor({ state: "detached" });
    await visit.command("lesson", { topic: "sums" });
    expect(await shown(visit.message("Adding"))).toContain("One and one make two.");
  });

  it("says so when the preview has stopped", async () => {
    expect(await preview.stop()).toBe(0);
    expect(await shown(visit.page.getByRole("alert"))).toContain("The preview has stopped.");
    await visit.page.close();
    // The browser reports the broken connection in its console.
    visit.problems.length = 0;
  });
});
