import { readdirSync } from "node:fs";
import { mixedAnswers } from "./answers.js";
import { type Figure, median, type Row, scaled, target } from "./figures.js";
import { fillForms, type Group, withGroup } from "./group.js";
import { AFTERMATH_MS, megabytes, untilQuiet } from "./machine.js";

const JOBS = 1000;
const BURSTS = 20;

async function sample({ bot, containers }: Group) {
  await untilQuiet(AFTERMATH_MS);
  return {
    memory: megabytes(bot.pid, "VmRSS"),
    files: readdirSync(`/proc/${bot.pid}/fd`).length,
    containers: (await containers()).length,
  };
}

/** The last quarter of the run against the second, since caches and the heap fill during the first. */
function flatness(name: string, values: number[]): Figure[] {
  const quarter = values.length / 4;
  const [early, late] = [median(values.slice(quarter, 2 * quarter)), median(values.slice(-quarter))];
  return [
    {
      name: `${name}, second and last quarter`,
      value: `${early} and ${late}`,
      target: target("grows by at most 5%", late <= early * 1.05),
    },
    { name: "  after each burst", value: values.join(" ") },
  ];
}

/** The bot's process as Linux counts it, through bursts from members who are all new. */
export const memory: Row = (scale) =>
  withGroup(async (group) => {
    const size = scaled(JOBS / BURSTS, scale);
    const atStart = await sample(group);
    const samples: (typeof atStart)[] = [];
    const start = performance.now();
    for (let burst = 0; burst < BURSTS; burst++) {
      const forms = await fillForms(group, mixedAnswers(size));
      await Promise.all(forms.map((send) => send().verdict));
      samples.push(await sample(group));
    }
    const seconds = (performance.now() - start) / 1000;
    const peak = megabytes(group.bot.pid, "VmHWM");
    const series = (key: keyof typeof atStart) => samples.map((each) => each[key]);
    return [
      { name: `${size * BURSTS} jobs in ${BURSTS} bursts`, value: `${seconds.toFixed(0)} s` },
      { name: "Resident memory at the start", value: `${atStart.memory} MB` },
      { name: "Resident memory at its peak", value: `${peak} MB` },
      ...flatness("Resident MB", series("memory")),
      ...flatness("Open files", series("files")),
      ...flatness("Containers", series("containers")),
    ];
  });
