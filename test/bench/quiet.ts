import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { requireEngine } from "../support/sandbox.js";
import { mixedAnswers } from "./answers.js";
import { type Figure, type Row, target } from "./figures.js";
import { fillForms, type Group, withEditor } from "./group.js";
import { megabytes, untilQuiet } from "./machine.js";

const MEMBERS = 30;
/** Longer than the pool takes to shrink after its last job. */
const QUIET_MS = 135_000;

const childrenOf = (pid: number): number[] =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);

/** What the container's cgroup holds, and the engine's helper process, which is the parent of its process 1. */
async function containerMegabytes(id: string): Promise<number> {
  const container = requireEngine().docker.getContainer(id);
  const [{ memory_stats: memory }, { State }] = await Promise.all([
    container.stats({ stream: false }),
    container.inspect(),
  ]);
  const helper = Number(/PPid:\s*(\d+)/.exec(readFileSync(`/proc/${State.Pid}/status`, "utf8"))?.[1]);
  return Math.round(memory.usage / 1e6) + megabytes(helper, "VmRSS");
}

async function total(name: string, group: Group): Promise<Figure[]> {
  const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
  const bot = sum([group.bot.pid, ...childrenOf(group.bot.pid)].map((pid) => megabytes(pid, "VmRSS")));
  const containers = await Promise.all((await group.containers()).map(containerMegabytes));
  const all = bot + sum(containers);
  return [
    { name, value: `${all} MB`, target: target("under 200 MB", all < 200) },
    { name: "  the bot; each container with its helper", value: `${bot}; ${containers.join(" ")}` },
  ];
}

/** All that Dunder holds in memory while nobody uses it, with the editor on. The engine must run on this machine. */
export const quiet: Row = () =>
  withEditor(async (group, address) => {
    const atStart = await total("After the start", group);
    await (await fetch(`${address}/main.js`)).arrayBuffer();
    const forms = await fillForms(group, mixedAnswers(MEMBERS));
    await untilQuiet(30_000);
    await Promise.all(forms.map((send) => send().verdict));
    await sleep(QUIET_MS);
    return [...atStart, ...(await total(`After ${MEMBERS} verdicts and two quiet minutes`, group))];
  });
