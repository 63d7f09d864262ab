import { course } from "./answers.js";
import { ms, type Row, scaled, target } from "./figures.js";
import { withGroup } from "./group.js";
import { timed } from "./machine.js";
import { populate } from "./populate.js";

const FULL = { members: 5_000, attempts: 250_000 };
const TIMEOUT_MS = 120_000;

/** `/mod members` in a large server, and how long another member's commands take meanwhile. */
export const members: Row = (scale) =>
  withGroup(
    async ({ server, newcomer }) => {
      const [moderator, reader] = [server.join("mo", { moderator: true }), newcomer()];
      const help = () => timed(() => reader.command("help").reply());
      await help();
      let isDone = false;
      const overview = timed(() =>
        moderator.command("mod members").reply("Who is where", TIMEOUT_MS),
      ).finally(() => {
        isDone = true;
      });
      const times: number[] = [];
      while (!isDone) times.push(await help());
      const slowest = Math.max(...times);
      return [
        { name: `/mod members with ${scaled(FULL.members, scale)} members`, value: ms(await overview) },
        {
          name: `  /help meanwhile, the slowest of ${times.length}`,
          value: ms(slowest),
          target: target("under 250 ms", slowest < 250),
        },
      ];
    },
    ({ server, dataDir }) =>
      populate(dataDir, {
        serverId: server.id,
        members: scaled(FULL.members, scale),
        days: 30,
        attempts: scaled(FULL.attempts, scale),
        course,
        now: Date.now(),
      }),
  );
