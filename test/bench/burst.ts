import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { mixedAnswers } from "./answers.js";
import { dockerRun, emptyContainer } from "./baselines.js";
import { type Figure, ms, percentile, type Row, scaled, target } from "./figures.js";
import { fillForms, type Group, withGroup } from "./group.js";
import { AFTERMATH_MS, busyMs, timed, untilQuiet } from "./machine.js";

const MEMBERS = 100;
const READ_EVERY_MS = 250;
const TYPED = ["inher", "mutable def", "prop", "dataclas", "self"];

/** What never came counts as endlessly late. */
const lateness = (work: () => Promise<unknown>): Promise<number> =>
  timed(work).catch(() => Number.POSITIVE_INFINITY);

function promptness(name: string, times: number[]): Figure {
  const p99 = percentile(times, 99);
  return {
    name: `${name}, p99 of ${times.length}`,
    value: `${ms(p99)} (worst ${ms(Math.max(...times))})`,
    target: target("under 500 ms", p99 < 500),
  };
}

/** Newcomers read and search until `drained`. The first does so right behind the last submission. */
async function readMeanwhile(group: Group, drained: Promise<unknown>): Promise<Figure[]> {
  const [lessons, suggestions] = [[], []] as [Promise<number>[], Promise<number>[]];
  const isOver = drained.then(() => true);
  do {
    const reader = group.newcomer();
    const typed = TYPED[lessons.length % TYPED.length] ?? "";
    lessons.push(lateness(() => reader.command("lesson").reply(/Page 1 of/)));
    suggestions.push(lateness(() => reader.autocomplete("lesson", "topic", typed)));
  } while (!(await Promise.race([isOver, sleep(READ_EVERY_MS, false)])));
  return [
    promptness("/lesson meanwhile", await Promise.all(lessons)),
    promptness("Autocomplete meanwhile", await Promise.all(suggestions)),
  ];
}

/** Each of the two baselines, four at once: the time of `docker run`, and the processor time of empty containers. */
async function measureBaselines(count: number): Promise<{ dockerRunMs: number; emptyBusyMs: number }> {
  const fourAtOnce = (jobs: (() => Promise<void>)[]) => new PQueue({ concurrency: 4 }).addAll(jobs);
  const [execute, runEmpty, answers] = [dockerRun(), emptyContainer(), mixedAnswers(count)];
  await untilQuiet(AFTERMATH_MS);
  const dockerRunMs = await timed(() => fourAtOnce(answers.map((answer) => () => execute(answer))));
  await untilQuiet();
  const busyBefore = busyMs();
  await fourAtOnce(answers.map(() => runEmpty));
  return { dockerRunMs, emptyBusyMs: busyMs() - busyBefore };
}

/** Everybody submits in the same instant, to a bot that has just started and has seen no form opened. */
async function measure(group: Group, scale: number, lacksRoom: boolean): Promise<Figure[]> {
  const half = scaled(MEMBERS / 2, scale);
  const count = half * 2;
  // Half before and half after, so that a machine that changes its pace favours neither.
  const before = await measureBaselines(half);

  const forms = await fillForms(group, mixedAnswers(count));
  await group.restart();
  const [start, busyBefore] = [performance.now(), busyMs()];
  const sent = forms.map((send) => send());
  const drained = Promise.allSettled(sent.map(({ verdict }) => verdict)).then((verdicts) => ({
    elapsed: performance.now() - start,
    busy: busyMs() - busyBefore,
    arrived: verdicts.filter(({ status }) => status === "fulfilled").length,
  }));
  // Lessons, their pictures and searches are no part of a job, and the baselines have none.
  const reading = lacksRoom ? [] : await readMeanwhile(group, drained);
  const { elapsed, busy, arrived } = await drained;
  const acknowledged = sent.map(({ interaction }) => interaction.acknowledgement?.afterMs ?? Infinity);

  const after = await measureBaselines(half);
  const baseline = before.dockerRunMs + after.dockerRunMs;
  const emptyBusy = before.emptyBusyMs + after.emptyBusyMs;
  const pace = (time: number) =>
    `${(time / 1000).toFixed(1)} s, ${((count * 1000) / time).toFixed(1)} a second`;
  const all = (name: string, done: number): Figure => ({
    name,
    value: `${done} of ${count}`,
    target: target("all", done === count),
  });
  const processorTime = [
    { name: "Processor time a job, whole machine", value: ms(busy / count) },
    { name: "  a container that runs python3 -c pass", value: ms(emptyBusy / count) },
    {
      name: "  a job takes",
      value: `${(busy / emptyBusy).toFixed(2)} times as much`,
      target: target("at most 1.5 times", busy / emptyBusy <= 1.5),
    },
  ];
  return [
    all("Acknowledged", acknowledged.filter(Number.isFinite).length),
    promptness("Acknowledgement", acknowledged),
    all("Got the verdict that they deserve", arrived),
    { name: "Drained by the bot", value: pace(elapsed) },
    { name: "Drained by docker run --rm, four at once", value: pace(baseline) },
    {
      name: "  the bot is",
      value: `${(baseline / elapsed).toFixed(2)} times as fast`,
      target: lacksRoom ? undefined : target("at least 1.8 times", baseline / elapsed >= 1.8),
    },
    ...(lacksRoom ? processorTime : []),
    ...reading,
  ];
}

export const burst: Row = (scale) => withGroup((group) => measure(group, scale, false));

/** With no room to keep used containers, their removal falls within the burst, and so within a job's processor time. */
export const burstWithoutRoom: Row = (scale) =>
  withGroup((group) => measure(group, scale, true), undefined, { DUNDER_MAX_WAITING: "4" });
