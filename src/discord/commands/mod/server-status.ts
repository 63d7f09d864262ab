import type { Guild } from "discord.js";
import type { Study } from "../../../study/study.js";
import {
  helpChannelProblem,
  pictureProblem,
  pingProblem,
  pinProblem,
  threadProblem,
} from "../../framework/permissions.js";
import { currentProblem, TASKS, type Task } from "../../outbox/problems.js";

/** Everything that keeps the bot from doing what it was set up to do, a line each. */
export function findWarnings(study: Study, guild: Guild): string[] {
  const settings = study.servers.settings(guild.id);
  const { dailyChannelId: daily, boardChannelId: board, helpChannelId, pingRoleId } = settings;
  const refused = (task: Task): string | undefined => currentProblem(study, guild, task);
  const found = {
    [TASKS.daily]: refused("daily"),
    [TASKS.threads]: daily && (threadProblem(guild, daily) ?? refused("threads")),
    Pictures: daily && pictureProblem(guild, daily),
    "The ping": daily && pingRoleId && pingProblem(guild, daily, pingRoleId),
    [TASKS.board]: refused("board"),
    [TASKS.winners]: board && refused("winners"),
    [TASKS.questions]: (helpChannelId && helpChannelProblem(guild, helpChannelId)) ?? refused("questions"),
    [TASKS.pins]: board && (pinProblem(guild, board) ?? refused("pins")),
    [TASKS.shares]: refused("shares"),
    [TASKS.edits]: refused("edits"),
    [TASKS.notices]: refused("notices"),
    [TASKS.dms]: refused("dms"),
    [TASKS.roles]: refused("roles"),
  };
  return Object.entries(found).flatMap(([what, problem]) => (problem ? `⚠️ **${what}:** ${problem}` : []));
}
