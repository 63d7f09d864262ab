import type { MemberStudy } from "../../../practice/member-study.js";
import type { CommandCall, Feature } from "../../framework/feature.js";
import { respond } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { slashCommand } from "../../framework/subcommands.js";
import { statementFor } from "../exercise/statement-for.js";
import { dailyHeading, type NoDaily, noDailyView } from "./daily-view.js";

function whyNoDaily(study: MemberStudy, serverId: string): NoDaily {
  const next = study.daily.next(serverId);
  const [pause] = study.servers.comingPauses(serverId);
  const today = study.servers.today(serverId);
  return {
    today,
    isSetUp: study.servers.settings(serverId).dailyChannelId !== null,
    isTermOver: study.term.position(serverId)?.status === "finished",
    breakUntil: pause && pause.firstDay <= today ? pause.lastDay : undefined,
    nextPostAt: next && next.at > study.clock.now() ? next.at : undefined,
  };
}

function showDaily(services: Services, call: CommandCall): Promise<void> {
  const { study } = services;
  const who = memberOf(call);
  const today = study.daily.current(who.serverId);
  if (!today) return respond(call, noDailyView(whyNoDaily(study, who.serverId)));
  const { post, exercise } = today;
  const content = dailyHeading(post, {
    endsAt: Math.min(post.endsAt, study.daily.next(who.serverId)?.at ?? Infinity),
    solvers: study.daily.solvers(post).count,
    isSolved: study.daily.solvedBy(who, post),
  });
  return respond(call, { ...statementFor(services, call, exercise.id), content });
}

export function dailyFeature(services: Services): Feature {
  const definition = slashCommand("daily", "Today's exercise for the group");
  return { commands: [{ definition, run: (call) => showDaily(services, call) }] };
}
