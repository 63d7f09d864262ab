import { exercise, newAnswer } from "./answers.js";
import { dockerRun } from "./baselines.js";
import { type Figure, median, ms, percentile, type Row, scaled, target } from "./figures.js";
import { fillForm, type Group, withGroup } from "./group.js";
import { timed, untilQuiet } from "./machine.js";

const ROUNDS = 50;

type Prepare = (group: Group) => Promise<() => Promise<unknown>>;

/** From the interaction to the verdict arriving. The two take turns, each on a quiet machine, with no warm-up. */
const compare =
  (passes: boolean, prepare: Prepare, wanted?: number): Row =>
  (scale) =>
    withGroup(async (group): Promise<Figure[]> => {
      const execute = dockerRun();
      const bot: number[] = [];
      const docker: number[] = [];
      for (let round = 0; round < scaled(ROUNDS, scale); round++) {
        const send = await prepare(group);
        await untilQuiet();
        bot.push(await timed(send));
        await untilQuiet();
        docker.push(await timed(() => execute(newAnswer(passes))));
      }
      const ratio = median(docker) / median(bot);
      return [
        {
          name: `The verdict, median of ${bot.length}`,
          value: `${ms(median(bot))} (p90 ${ms(percentile(bot, 90))})`,
        },
        {
          name: "  docker run --rm",
          value: `${ms(median(docker))}, ${ratio.toFixed(1)} times as long`,
          target: wanted ? target(`at least ${wanted} times`, ratio >= wanted) : undefined,
        },
      ];
    });

const byForm = (passes: boolean): Row =>
  compare(passes, async (group) => {
    const send = await fillForm(group, newAnswer(passes));
    return () => send().verdict;
  });

export const rightAnswer = byForm(true);
export const wrongAnswer = byForm(false);

export const rightFile = compare(
  true,
  async (group) => {
    const [member, file] = [group.newcomer(), { name: "stack.py", data: newAnswer(true).code }];
    return () => member.command("submit", { exercise: exercise.id, file }).reply(/^✅ Stack/m);
  },
  20,
);
