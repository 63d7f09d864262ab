import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

// The headless shell comes first, because a whole browser spends seconds on the toolbar of each new window.
const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
];
const MISSING = "No Chromium was found on PATH. Install it, or set CHROME_PATH to a Chromium or Chrome";

const executablePath =
  process.env.CHROME_PATH ||
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

/** For `describe.skipIf(lacksBrowser("the page"))`. Says what is skipped; with CI set, fails instead. */
export function lacksBrowser(tests: string): boolean {
  if (executablePath) return false;
  if (process.env.CI) throw new Error(`${MISSING}.`);
  process.stderr.write(`${MISSING}. Skipping the tests of ${tests}.\n`);
  return true;
}

export function launchBrowser(): Promise<Browser> {
  if (!executablePath) throw new Error(`${MISSING}.`);
  const quiet = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
  ];
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...quiet] });
}
