import type { Browser, BrowserContextOptions, Route } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import type { Member } from "../../src/fake-discord/index.js";
import { DAY } from "../../src/time/clock.js";
import { addFile, newGroup } from "../discord/commands/mod/content/samples.js";
import { lacksBrowser, launchBrowser } from "../support/browser.js";
import { DESKTOP, EditorPage, PHONE } from "../support/editor-page.js";
import { sharedEmbedded } from "../support/embedded.js";
import { block } from "../support/grader.js";
import { PATIENTLY } from "../support/sandbox.js";
import { codeIn, editorLink, idsOf, STACK, submit, useStudyRoom } from "../support/study-room.js";

describe.skipIf(lacksBrowser("the editor's page"))("the editor's page", () => {
  let ahead = 0;
  const room = useStudyRoom({
    sandbox: sharedEmbedded,
    editor: true,
    clock: { now: () => Date.now() + ahead },
  });
  const opened: EditorPage[] = [];
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(async () => {
    const pages = opened.splice(0);
    await Promise.all(pages.map(({ page }) => page.close()));
    expect(pages.flatMap(({ problems }) => problems)).toEqual([]);
  });
  afterAll(() => browser.close());

  async function open(link: string, device: BrowserContextOptions): Promise<EditorPage> {
    const editor = await EditorPage.open(browser, link, device);
    opened.push(editor);
    return editor;
  }
  const inForm = (member: Member) => codeIn(member.command("submit", { exercise: "stack" }));

  it("runs a program after its given code, and shows the line of its output that differs", async () => {
    const { mo, ada } = await newGroup(room);
    const solution = 'print("Area:")\nprint(round(pi * int(input("Radius: ")) ** 2))';
    const parts = [
      "# Circle\nPrint its area.\n## Given",
      block("python", "from math import pi"),
      "## Examples",
    ];
    await addFile(
      mo,
      [
        ...parts,
        block("input", "2"),
        block("output", "Area:\n13"),
        "## Solution",
        block("python", solution),
      ].join("\n"),
    );
    await codeIn(ada.command("submit", { exercise: "circle" }));
    const editor = await open(editorLink(room, ada, "circle"), PHONE);
    await editor.sees("from math import pi");
    await editor.press("Code", "tab");
    await editor.paste('print("Area:")\nprint(pi)');
    await editor.press("Run");
    await expect.poll(() => editor.read(".console"), PATIENTLY).toContain("3.14159");
    await editor.press("Submit");
    await editor.sees("Line 2 of the output is not the one expected.");
    await editor.sees("I typed");
  });

  it("on a phone, a member types no leading space, finds a slip and earns the points", async () => {
    const ada = room.newcomer();
    const editor = await open(editorLink(room, ada, "stack"), PHONE);
    expect(await editor.accessibilityFaults()).toEqual([]);
    await editor.press("Code", "tab");
    await editor.paste("class Stack");
    await editor.type("<Colon>\ndef <Underscore>");
    await editor.page.getByRole("option", { name: "__init__" }).tap();
    await editor.type(
      "<Open round bracket>self<Close round bracket><Colon>\n<self.>_items <Equals> <Open square bracket><Right>\n\n",
    );
    await editor.type("<Dedent>def push(self, item):\n<self.>");
    await editor.page.getByRole("option", { name: "_items" }).waitFor();
    expect(await editor.page.getByRole("option").allTextContents()).toEqual(["_items", "push"]);
    await editor.type("_items");
    await editor.page.getByRole("listbox").waitFor({ state: "hidden" });
    await editor.type(".append(item)\n\n<Dedent>def pop(self):\nreturn self._items.pop()\n\n");
    await editor.type("def peek(self):\nreturn self._items[-1]\n\ndef is_empty(self):\nnot self._items");
    expect((await editor.text()).replace(/ +$/gm, "")).toBe(STACK.replace("return not", "not"));

    const searched = editor.page.waitForResponse("**/api/feedback");
    await editor.press("Submit");
    await (await searched).finished();
    await editor.sees("Look at line 15");
    expect(await editor.read("#result")).toMatchInlineSnapshot(`
      "3 of 7 checks passed
      Look at line 15
      Go to line
      not self._items
      Line 15 works out a value, but has no return, so is_empty gives back None. A result reaches the caller only through return.
      An empty stack has nothing to pop
      The check needed a value, and got None.
      I ran
      >>> Stack().is_empty()
      Expected
      True
      Got
      None
      Step through
      Hint
      Ask for help
      Read: Answer with return
      The last item in is the first one out
      An empty stack has nothing to pop
      Two stacks do not share one list
      Peeking leaves the top item in place
      A stack that was emptied has nothing to peek at
      Any item can be stacked, even twice
      The items are kept in _items"
    `);
    expect(await editor.accessibilityFaults()).toEqual([]);
    await editor.press("Go to line");
    expect(await editor.read(".marked")).toBe("not self._items");
    expect(await editor.accessibilityFaults()).toEqual([]);
    await editor.page.keyboard.press("Home");
    await editor.type("return ");
    await editor.press("Submit");
    await editor.sees("All 7 checks passed");
    expect(await editor.read(".reward")).toMatchInlineSnapshot(`
      "+20
      points
      20
      points in all
      1 day
      streak"
    `);
    expect((await ada.command("leaderboard").reply()).text).toContain("20");
    expect((await inForm(ada))?.replace(/ +$/gm, "").trim()).toBe(STACK);
  });

  it("with the keyboard alone, a member runs a program, answers it, tries a line and steps through", async () => {
    const ada = room.newcomer();
    const id = room.bot.study.programs.save(idsOf(ada), { code: "", stdin: "" });
    const editor = await open(editorLink(room, ada, id ?? "", "program"), {
      ...DESKTOP,
      colorScheme: "dark",
    });
    const { keyboard } = editor.page;
    await keyboard.type(
      'import random\nluck = [random.random()]\nprint(luck)\nif input("Name? "):\nprint("<b>Hi</b>")\nelse:\npass',
    );
    await keyboard.press("Control+Enter");
    await editor.sees("Your program is waiting for input");
    const [luck = ""] = (await editor.read("[role=log]")).split("\n");
    await keyboard.type("Ada\n");
    await editor.sees("Your code ran");
    await editor.enter("twin = luck");
    await editor.enter("twin");
    expect(await editor.read("[role=log]")).toBe(
      `${luck}\nName? Ada\n<b>Hi</b>\n>>> twin = luck\n>>> twin\n${luck}`,
    );
    expect(await editor.accessibilityFaults()).toEqual([]);

    await editor.code.focus();
    for (const key of ["Escape", "Tab", "Tab", "Tab", "Tab", "Enter"]) await keyboard.press(key);
    await editor.sees("Step 1 of 5");
    await editor.sees("Saved");
    editor.calls.length = 0;
    await keyboard.press("ArrowRight");
    expect(await editor.read(".marked")).toBe("luck = [random.random()]");
    await keyboard.press("End");
    await editor.page.getByAltText("Object diagram").waitFor();
    expect((await editor.read(".step")).replaceAll(luck, "[0.5]")).toMatchInlineSnapshot(`
      "Line 5 has run.
      Your program has finished.
      Variables
      luck = [0.5]
      Output so far
      [0.5]
      Name? Ada
      <b>Hi</b>"
    `);
    expect(new Set(editor.calls)).toEqual(new Set(["picture"]));
    expect(await editor.accessibilityFaults()).toEqual([]);
    await editor.page.reload();
    await editor.sees("pass");
  });

  it("loses no text to a lost answer, a reload, a second device or an expired link", async () => {
    const ada = room.newcomer();
    const editor = await open(editorLink(room, ada, "stack"), DESKTOP);
    const { page } = editor;
    await page.route("**/api/save", (route) => route.fetch().then(() => route.abort()));
    await editor.paste("arrived = 1");
    await editor.sees("Not saved");
    await page.route("**/api/save", (route) => route.abort());
    await editor.paste("offline = 2");
    await page.reload();
    await editor.sees("Not saved");
    expect([await editor.text(), await inForm(ada)]).toEqual(["offline = 2", "arrived = 1"]);
    await page.route("**/api/run", (route) => route.abort());
    await editor.press("Run");
    await editor.sees("Close");
    await page.unrouteAll();
    await editor.sees("Saved");
    expect(await editor.read(".notices")).toBe("");
    expect(await inForm(ada)).toBe("offline = 2");

    await submit(ada, "stack", "form = 3");
    await editor.paste("page = 4");
    await editor.sees("This code was changed somewhere else");
    expect([await editor.read("dialog pre"), await inForm(ada)]).toEqual(["form = 3", "form = 3"]);
    expect(await editor.accessibilityFaults()).toEqual([]);
    await editor.press("Keep what I typed here");
    await editor.sees("Saved");
    expect(await inForm(ada)).toBe("page = 4");
    await editor.code.press("ControlOrMeta+z");
    expect(await editor.text()).toBe("form = 3");
    await editor.sees("Saved");

    ahead += DAY;
    await editor.paste("late = 5");
    await editor.sees(/^This link has expired/);
    await page.reload();
    await editor.sees("Your unsaved code");
    expect(await editor.read("main")).toMatchInlineSnapshot(`
      "This link has expired
      To get a new link, open the exercise in Discord with /exercise, or run a program with /run. Then press "Open the web editor" in the reply.
      Your unsaved code
      This browser has kept it, and puts it back when the editor next opens here.
      late = 5
      Copy my code"
    `);
    await page.goto(editorLink(room, ada, "stack"));
    await editor.sees("Saved");
    expect(await inForm(ada)).toBe("late = 5");
  });

  it("marks a diagnosis that comes after the verdict, and opens Step through where the value came from", async () => {
    const editor = await open(editorLink(room, room.newcomer(), "stack"), DESKTOP);
    const held = new Promise<Route>((resolve) => editor.page.route("**/api/feedback", resolve));
    await editor.paste(STACK.replace("[-1]", "[0]"));
    await editor.press("Submit");
    await editor.sees("Looking for the mistake…");
    expect(await editor.read(".line-message")).toMatchInlineSnapshot(
      `"peek returned the value that failed the check. See line 12."`,
    );
    await (await held).continue();
    await editor.sees("Look at line 12");
    expect(await editor.read(".line-message")).toMatchInlineSnapshot(
      `"Line 12 takes an item from the wrong end. Ask which one was added first, and which one last."`,
    );
    await editor.press("Step through");
    expect(await editor.read(".marked.current")).toBe("return self._items[0]");
  });

  it("opens a run from Discord with its input, and leads to the line of an error", async () => {
    const ada = room.newcomer();
    const code = "while input():\n    print('ok')\nraise RuntimeError";
    const id = room.bot.study.programs.save(idsOf(ada), { code, stdin: "2\n3\n", seed: 1 });
    const editor = await open(editorLink(room, ada, id ?? "", "program"), PHONE);
    await editor.sees("Your program is waiting for input");
    expect(await editor.read("[role=log]")).toBe("2\nok\n3\nok");
    await editor.enter("");
    await editor.press("Go to line 3");
    expect(await editor.read(".cm-activeLine")).toBe("raise RuntimeError");
  });

  it("keeps a long fold within a phone's width, types over the starter's pass, and starts over folded", async () => {
    const ada = room.newcomer();
    const others = ["Shelter", "Volunteer", "AdoptionRequest", "FeedingPlan"];
    await submit(
      ada,
      "shelter-one",
      ["Pet", ...others].map((name) => `class ${name}:\n    legs = 4`).join("\n\n"),
    );
    const editor = await open(editorLink(room, ada, "shelter-two"), PHONE);
    await editor.press("Code", "tab");
    const hiddenWidth = editor.page
      .locator(".cm-scroller")
      .evaluate((box) => box.scrollWidth - box.clientWidth);
    expect(await hiddenWidth).toBe(0);
    const folded = `Earlier stages: Pet, ${others.join(", ")}\n\nclass Dog:\n    `;
    await editor.type("<Underscore>");
    expect(await editor.text()).toBe(`${folded}_`);
    await editor.press("Task", "tab");
    await editor.press("Start over");
    await editor.press("Start over");
    expect(await editor.text()).toBe(`${folded}pass`);
  });

  it("shows a project's whole program with its earlier stage folded, and takes a question", async () => {
    const ada = room.newcomer();
    await submit(ada, "shelter-one", "class Pet:\n    legs = 4");
    const editor = await open(editorLink(room, ada, "shelter-two"), PHONE);
    await editor.press("Code", "tab");
    expect(await editor.text()).toMatchInlineSnapshot(`
      "Earlier stages: Pet

      class Dog:
          pass"
    `);
    await editor.press("Earlier stages: Pet");
    expect(await editor.text()).toMatchInlineSnapshot(`
      "class Pet:
          legs = 4

      class Dog:
          pass"
    `);

    await editor.press("Submit");
    await editor.press("Ask for help");
    await editor.page.getByLabel("What did you try").fill("Why has my dog no legs?");
    await editor.press("Post my question");
    await editor.sees(/^I have no channel in which I can post a question/);
    const help = room.server.addChannel("help");
    room.bot.study.servers.configure(room.server.id, { helpChannelId: help.id });
    await editor.press("Post my question");
    await editor.sees("Your question is on its way");
    await editor.press("Close");
    await room.bot.tick();
    expect(help.threads[0]?.messages.at(-1)?.text).toContain("Why has my dog no legs?");
    expect(room.discord.pings.splice(0)).toMatchObject([{ users: [ada.id] }]);

    await editor.press("Task", "tab");
    await editor.press("Solution");
    await editor.sees(/^You give up 10 points/);
    await editor.press("Open it");
    await editor.sees("class Dog(Pet): pass");
    await editor.press("Close");

    await editor.press("Code", "tab");
    await editor.paste("class Pet:\n    legs = 4\n\nclass Dog(Pet): pass");
    await editor.press("Submit");
    await editor.sees(/^Your question in Discord is now solved/);
  });
});
