import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";

const WAIT_MS = 45_000;

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
export const DESKTOP = { viewport: { width: 1360, height: 800 } };

/** Works the web editor as a member would. */
export class EditorPage {
  /** Errors in the page's console, such as a breach of its policy, and requests to anywhere else. */
  readonly problems: string[] = [];
  /** The names of the routes that the page has called. */
  readonly calls: string[] = [];
  readonly code: Locator;

  static async open(browser: Browser, link: string, device: BrowserContextOptions): Promise<EditorPage> {
    const editor = new EditorPage(await browser.newPage(device), link);
    await editor.page.goto(link);
    await editor.page.getByRole("heading", { level: 1 }).waitFor();
    return editor;
  }

  private constructor(
    readonly page: Page,
    link: string,
  ) {
    const [home = ""] = link.split("#");
    this.code = page.getByRole("textbox", { name: "Your code" });
    page.setDefaultTimeout(WAIT_MS);
    page.on("pageerror", (error) => this.problems.push(error.message));
    page.on("console", (line) => {
      // Chromium also logs each refused request, which the page has dealt with.
      if (line.type() === "error" && !line.text().startsWith("Failed to load"))
        this.problems.push(line.text());
    });
    page.on("request", (request) => {
      const url = request.url();
      if (url.startsWith(`${home}api/`)) this.calls.push(url.slice(`${home}api/`.length));
      else if (!url.startsWith(home) && !url.startsWith("data:")) this.problems.push(url);
    });
  }

  /** Taps on a phone, and clicks otherwise. */
  async press(name: string | RegExp, role: "button" | "tab" | "link" = "button"): Promise<void> {
    const control = this.page.getByRole(role, { name, exact: true }).last();
    await ((await this.page.evaluate("navigator.maxTouchPoints")) ? control.tap() : control.click());
  }

  /** Types `text`. A name in angle brackets is a key of the page's own row, such as `<Colon>`. */
  async type(text: string): Promise<void> {
    for (const [index, part] of text.split(/<([^<>]+)>/).entries())
      await (index % 2 ? this.press(part) : this.page.keyboard.type(part));
  }

  /** Replaces all of the code, as a paste does. */
  async paste(code: string): Promise<void> {
    await this.code.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.code.evaluate((editor, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, code);
  }

  /** The lines that the editor shows. */
  async text(): Promise<string> {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Types a line at the prompt under the output, and waits for the answer. */
  async enter(line: string): Promise<void> {
    const prompt = this.page.locator(".console input");
    await prompt.fill(line);
    await prompt.press("Enter");
    await this.page.locator(".console input:placeholder-shown").waitFor();
  }

  async sees(text: string | RegExp): Promise<void> {
    await this.page.getByText(text, { exact: true }).filter({ visible: true }).first().waitFor();
  }

  /** All the visible text of a part of the page, without its empty lines. */
  async read(selector: string): Promise<string> {
    return (await this.page.locator(selector).innerText()).replace(/\s*\n\s*\n/g, "\n").trim();
  }

  /** What axe finds on the page as it is now. */
  accessibilityFaults(): Promise<string[]> {
    const axe = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
    return this.page.evaluate(`${axe};
      axe.run({ preload: false, resultTypes: ["violations"] }).then(({ violations }) =>
        violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => id + ": " + target)))`);
  }
}
