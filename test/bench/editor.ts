import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { PAGE_FOLDER } from "../../src/web/page-files.js";
import { launchBrowser } from "../support/browser.js";
import { callEditor } from "../support/editor-api.js";
import { EditorPage, PHONE } from "../support/editor-page.js";
import { exercise, newAnswer } from "./answers.js";
import { dockerRun } from "./baselines.js";
import { type Figure, median, ms, percentile, type Row, scaled, target } from "./figures.js";
import { type Group, withEditor } from "./group.js";
import { timed, untilQuiet } from "./machine.js";

const LOADS = 5;
const ROUNDS = 30;
const CLASS = { members: 30, runsEach: 6, everyMs: 20_000 };
/** Chromium's own profile "Fast 4G". */
const FAST_4G = { offline: false, latency: 165, downloadThroughput: 1_012_500, uploadThroughput: 168_750 };

const TRY_OUT = 'plates = Stack()\nplates.push("red")\nplates.push("blue")\nprint(plates.pop())\n';
const newProgram = (): string => `${newAnswer(true).code}\n\n${TRY_OUT}`;

/** The link under the statement that a new member gets in Discord. */
async function newLink(group: Group): Promise<string> {
  const statement = await group.newcomer().command("exercise", { name: exercise.id }).reply();
  const [link] = /http:[^"]+#exercise[^"]+/.exec(JSON.stringify(statement.components)) ?? [];
  if (!link) throw new Error("The statement has no link to the editor.");
  return link;
}

/** Opens the editor for a new member, as its page does. The result presses Run. */
async function openEditor(group: Group): Promise<() => Promise<void>> {
  const link = await newLink(group);
  await callEditor(link, "open", { target: { kind: "exercise", id: exercise.id } });
  return async () => {
    const request = { code: newProgram(), lines: [], seed: 1, evaluate: [] };
    const result = await callEditor(link, "run", request);
    if (result.output !== "blue\n") throw new Error(`A run gave ${JSON.stringify(result)}.`);
  };
}

function pageSize(): Figure {
  const files = readdirSync(PAGE_FOLDER).filter((name) => !name.endsWith(".woff2"));
  const kilobytes =
    files.reduce((sum, name) => sum + gzipSync(readFileSync(new URL(name, PAGE_FOLDER))).length, 0) / 1000;
  return {
    name: "The page, gzipped, without fonts",
    value: `${kilobytes.toFixed(0)} kB`,
    target: target("under 250 kB", kilobytes < 250),
  };
}

/** From asking for the page, with an empty cache, until a typed letter shows in the editor. */
async function untilTyping(browser: Browser, group: Group, loads: number): Promise<Figure> {
  const times: number[] = [];
  for (let load = 0; load < loads; load++) {
    const link = await newLink(group);
    const page = await browser.newPage(PHONE);
    const tools = await page.context().newCDPSession(page);
    await tools.send("Network.enable");
    await tools.send("Network.emulateNetworkConditions", FAST_4G);
    await tools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    await page.addInitScript(`new MutationObserver((_, observer) => {
      const editor = document.querySelector(".cm-content");
      if (!editor) return;
      observer.disconnect();
      document.querySelector("[aria-controls=code]").click();
      editor.focus();
      document.execCommand("insertText", false, "§");
      requestAnimationFrame(() => setTimeout(() => (window.typedAt = editor.textContent.includes("§") && performance.now())));
    }).observe(document, { childList: true, subtree: true })`);
    await untilQuiet();
    await page.goto(link, { waitUntil: "commit" });
    times.push(
      Number(
        await (
          await page.waitForFunction(() => Reflect.get(globalThis, "typedAt"), null, { polling: 250 })
        ).jsonValue(),
      ),
    );
    await page.close();
  }
  return {
    name: `Until one can type, median of ${loads}`,
    value: ms(median(times)),
    target: target("at most 2 s", median(times) <= 2000),
  };
}

async function sliderRequests(browser: Browser, group: Group): Promise<Figure[]> {
  const editor = await EditorPage.open(browser, await newLink(group), PHONE);
  await editor.press("Code", "tab");
  await editor.paste(newProgram());
  await editor.sees("Saved");
  await editor.press("Run");
  await editor.press("Step through");
  const slider = editor.page.getByRole("slider");
  const steps = Number(await slider.getAttribute("max"));
  editor.calls.length = 0;
  for (let step = 1; step <= steps; step++) await slider.fill(String(step));
  const others = editor.calls.filter((route) => route !== "picture").length;
  await editor.page.close();
  return [
    {
      name: `Requests for the lines and variables of ${steps} steps`,
      value: String(others),
      target: target("none", others === 0),
    },
    { name: "  for their diagrams", value: String(editor.calls.length - others) },
  ];
}

async function oneRun(group: Group, rounds: number): Promise<Figure[]> {
  const execute = dockerRun();
  const bot: number[] = [];
  const docker: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const run = await openEditor(group);
    await untilQuiet();
    bot.push(await timed(run));
    await untilQuiet();
    docker.push(await timed(() => execute({ code: newProgram(), passes: true })));
  }
  const ratio = median(docker) / median(bot);
  return [
    { name: `Run to its output, median of ${rounds}`, value: ms(median(bot)) },
    {
      name: "  docker run --rm",
      value: `${ms(median(docker))}, ${ratio.toFixed(1)} times as long`,
      target: target("at least 8 times", ratio >= 8),
    },
  ];
}

/** Each member starts at a random moment, so some runs coincide. Meanwhile a newcomer opens a lesson each second. */
async function wholeClassRuns(group: Group, runsEach: number): Promise<Figure[]> {
  const members = [];
  for (let count = 0; count < CLASS.members; count++) members.push(await openEditor(group));
  await untilQuiet(30_000);
  const after = (delayMs: number, work: () => Promise<unknown>) => sleep(delayMs).then(() => timed(work));
  const runs = members.flatMap((run) => {
    const startMs = Math.random() * CLASS.everyMs;
    return Array.from({ length: runsEach }, (_, round) => after(startMs + round * CLASS.everyMs, run));
  });
  const commands = Array.from({ length: (runsEach * CLASS.everyMs) / 1000 }, (_, second) =>
    after(second * 1000, () => group.newcomer().command("lesson").reply()),
  );
  const [run, command] = [
    percentile(await Promise.all(runs), 95),
    Math.max(...(await Promise.all(commands))),
  ];
  return [
    {
      name: `${CLASS.members} members run every 20 s, p95 of ${runs.length}`,
      value: ms(run),
      target: target("under 500 ms", run < 500),
    },
    {
      name: `  /lesson meanwhile, the slowest of ${commands.length}`,
      value: ms(command),
      target: target("under 500 ms", command < 500),
    },
  ];
}

/** The web editor, on loopback. `quiet` measures its memory. */
export const editor: Row = async (scale) => {
  const inBrowser = await withEditor(async (group) => {
    const browser = await launchBrowser();
    try {
      return [
        await untilTyping(browser, group, scaled(LOADS, scale)),
        ...(await sliderRequests(browser, group)),
      ];
    } finally {
      await browser.close();
    }
  });
  return [
    pageSize(),
    ...inBrowser,
    ...(await withEditor((group) => oneRun(group, scaled(ROUNDS, scale)))),
    ...(await withEditor((group) => wholeClassRuns(group, scaled(CLASS.runsEach, scale)))),
  ];
};
