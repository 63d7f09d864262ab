import type { CodeExercise } from "../../src/course/model.js";
import { course } from "./answers.js";
import { median, ms, type Row, scaled, target } from "./figures.js";
import { type Group, withGroup } from "./group.js";
import { timed, untilQuiet } from "./machine.js";

const MEMBERS = 30;
const ROUNDS = 3;
const TYPING_MS = 30_000;
const TIMEOUT_MS = 60_000;
const EXERCISES = [
  ...["delivery-fee", "warm-days", "count-the-votes", "student-grades", "rectangle", "crowded-lift"],
  ...["cinema-tickets", "night-taxi", "kitchen-timer", "car-park", "version-number", "ticket-errors"],
  ...["money", "cinema-row", "undo-and-redo", "pool-lockers", "online-auction", "shipping-quotes"],
];

interface Slip {
  exercise: CodeExercise;
  code: string;
}

/** Of each exercise, the first wrong version that no rule has a name for. */
const SLIPS = EXERCISES.flatMap((id): Slip[] => {
  const exercise = course.exercise(id) as CodeExercise;
  const wrong = exercise.wrongVersions.find(({ mistake }) => !mistake);
  return wrong ? [{ exercise, code: wrong.code }] : [];
}).slice(0, MEMBERS / 2);

async function openForm(group: Group, { exercise, code }: Slip) {
  const member = group.newcomer();
  const form = await member.command("submit", { exercise: exercise.id }).modal();
  return () => member.submit(form, { code0: code });
}

async function afterTheVerdict(group: Group, slip: Slip): Promise<number> {
  const send = await openForm(group, slip);
  await untilQuiet();
  const sent = send();
  await sent.reply(/^❌/m, TIMEOUT_MS);
  return timed(() => sent.reply(/💡 /, TIMEOUT_MS));
}

async function forAClass(group: Group): Promise<number> {
  const members: (() => Promise<unknown>)[] = [];
  for (const slip of SLIPS) {
    const wrong = await openForm(group, slip);
    const right = await openForm(group, { ...slip, code: slip.exercise.solution.code });
    members.push(
      () => wrong().reply(/💡 /, TIMEOUT_MS),
      () => right().reply(/^✅/m, TIMEOUT_MS),
    );
  }
  await untilQuiet(TYPING_MS);
  return timed(() => Promise.all(members.map((send) => send())));
}

/** How long the search for a repair takes to add its diagnosis, for one member and for a class. */
export const slips: Row = (scale) =>
  withGroup(async (group) => {
    const alone: number[] = [];
    const together: number[] = [];
    for (const slip of SLIPS.slice(0, scaled(SLIPS.length, scale)))
      alone.push(await afterTheVerdict(group, slip));
    for (let round = 0; round < scaled(ROUNDS, scale); round++) together.push(await forAClass(group));
    return [
      {
        name: `From the verdict to its diagnosis, median of ${alone.length}`,
        value: `${ms(median(alone))} (worst ${ms(Math.max(...alone))})`,
        target: target("under 500 ms", median(alone) < 500),
      },
      {
        name: `A class of ${2 * SLIPS.length}: the last of ${SLIPS.length} diagnoses`,
        value: ms(median(together)),
        target: target("within 6 s", median(together) <= 6000),
      },
    ];
  });
