import { composeService } from "../app/compose.js";
import { advice, type CheckResult } from "../app/doctor/check-report.js";
import { saveSettings } from "../app/env-file.js";
import type { Settings } from "../app/settings.js";
import { ask, hasTerminal } from "./prompt.js";

const WHAT_IT_NEEDS = `
Members can write and run code in a web editor, which is easier than Discord's form. It needs a domain name, such as
dunder.example.org, that leads to this machine, with ports 80 and 443 open. Everything else works without it.`;

/** Its last part starts with a letter, which an IP address does not. */
const DOMAIN = /^([a-z\d-]+\.)+[a-z][a-z\d-]+$/;

/** People also paste the name from a browser's address bar. */
function domainIn(typed: string): string | undefined {
  const url = URL.parse(`https://${typed.replace(/^https?:\/\//i, "")}`);
  const isOnlyAName = url?.href === `https://${url?.hostname}/`;
  return isOnlyAName && DOMAIN.test(url.hostname) ? url.hostname : undefined;
}

async function askForDomain(): Promise<string | undefined> {
  console.log(WHAT_IT_NEEDS);
  for (;;) {
    const typed = await ask("Does this machine have a domain name? Type it, or press Enter for no: ");
    if (/^(no?)?$/i.test(typed)) return undefined;
    const domain = domainIn(typed);
    if (domain) return domain;
    console.log(
      "Type only the name, such as dunder.example.org. An IP address, a port or a path does not work here.",
    );
  }
}

/** Asks for the editor's domain name unless it has an address already, and saves it in the .env at `path`. */
export async function setUpEditor({ editor }: Settings, path: string): Promise<CheckResult> {
  if (editor) return `Its address is ${editor.publicUrl}. To change it, edit DUNDER_PUBLIC_URL in .env.`;
  const domain = hasTerminal() ? await askForDomain() : undefined;
  if (!domain)
    return {
      status: "skipped",
      text: "Off. docs/setup.md also has a way to switch it on without a domain name.",
    };
  saveSettings(path, { DUNDER_PUBLIC_URL: `https://${domain}`, COMPOSE_PROFILES: "caddy" });
  const proxy = composeService()
    ? "Compose will also start Caddy, which gets the certificate."
    : 'Without Compose, you must run Caddy yourself: see "The editor\'s address" in docs/deployment.md.';
  const text = `Its address will be https://${domain}. ${proxy}\nOnce the bot is running, "dunder doctor" checks that address.`;
  return composeService() ? text : advice(text);
}
