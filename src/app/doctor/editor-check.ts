import { z } from "zod";
import { composeService, setupCommand } from "../compose.js";
import { readEditorInstance } from "../editor.js";
import type { Settings } from "../settings.js";
import { advice, type CheckResult } from "./check-report.js";

const TIMEOUT_MS = 10_000;
const GATEWAY_ERRORS = [502, 503, 504];

const answerSchema = z.object({ instance: z.string() });

/** Asks the public address who answers there, the way a member's browser would reach it. */
export async function checkEditor({ editor, dataDir }: Settings): Promise<CheckResult> {
  if (!editor)
    return {
      status: "skipped",
      text: `Off, so members write code in Discord's form. "${setupCommand()}" can switch it on.`,
    };
  const { publicUrl, host, port } = editor;
  const instance = readEditorInstance(dataDir);
  if (!instance)
    return advice(
      `${publicUrl} was not checked, because no bot with the editor on is running on this data folder. Start or restart it.`,
    );
  const response = await fetch(`${publicUrl}/api/instance`, {
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    throw new Error(`${publicUrl} ${whyUnreachable(error)}`);
  });
  const answer = answerSchema.safeParse(await response.json().catch(() => undefined)).data;
  if (answer?.instance === instance) return `${publicUrl} reaches this bot.`;
  if (answer)
    throw new Error(
      `${publicUrl} reaches another Dunder, not this one. Give each bot an address of its own.`,
    );
  const target = composeService() ? `port ${port} of the service "dunder"` : `${host}, port ${port}`;
  throw new Error(
    GATEWAY_ERRORS.includes(response.status)
      ? `${publicUrl} reaches a proxy that cannot reach the bot (HTTP ${response.status}). See that the bot is running, and that the proxy sends requests to ${target}.`
      : `${publicUrl} is answered by something other than Dunder (HTTP ${response.status}). Correct DUNDER_PUBLIC_URL, or have that server send requests to ${target}.`,
  );
}

function whyUnreachable(error: Error): string {
  const code = String((error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.name);
  const log = composeService() ? '"docker compose logs caddy"' : "The proxy's log";
  if (/^(ENOTFOUND|EAI_AGAIN)$/.test(code))
    return "has no address in DNS. Add an A record for it with this machine's IP address, and give that a few minutes.";
  if (/CERT|SSL|TLS|SIGNATURE/.test(code))
    return `has no certificate that a browser would accept (${code}). See that its DNS record names this machine, and that ports 80 and 443 are open. ${log} says more.`;
  return `does not answer (${code}). See that the proxy is running, and that the firewall lets ports 80 and 443 in. Some routers hide a machine's public address from itself, so also try it on a phone.`;
}
