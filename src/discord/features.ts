import type { Client } from "discord.js";
import { dailyFeature } from "./commands/daily/command.js";
import { exerciseFeature } from "./commands/exercise/command.js";
import { solutionFeature } from "./commands/exercise/solution-buttons.js";
import { helpFeature } from "./commands/help/command.js";
import { firstReplyFeature } from "./commands/help/link-previews.js";
import { leaderboardFeature } from "./commands/leaderboard/command.js";
import { lessonFeature } from "./commands/lesson/command.js";
import { meFeature } from "./commands/me/command.js";
import { modFeature } from "./commands/mod/command.js";
import { addSubcommand } from "./commands/mod/content/add.js";
import { editSubcommand } from "./commands/mod/content/edit.js";
import { regradeSubcommand } from "./commands/mod/content/regrade.js";
import { Regrader } from "./commands/mod/content/regrader.js";
import { retireSubcommand } from "./commands/mod/content/retire.js";
import { insightsSubcommand } from "./commands/mod/insights.js";
import { membersSubcommand } from "./commands/mod/members/command.js";
import { pauseSubcommand } from "./commands/mod/pause.js";
import { postSubcommand } from "./commands/mod/post.js";
import { queueSubcommand } from "./commands/mod/queue.js";
import { repairSubcommand } from "./commands/mod/repair.js";
import { rolesSubcommand } from "./commands/mod/roles/command.js";
import { giveRolesFeature } from "./commands/mod/roles/give-roles.js";
import { scheduleSubcommand } from "./commands/mod/schedule.js";
import { setupSubcommand } from "./commands/mod/setup.js";
import { termSubcommand } from "./commands/mod/term.js";
import { progressFeature } from "./commands/progress/command.js";
import { reviewFeature } from "./commands/review/command.js";
import { runFeature } from "./commands/run/command.js";
import { inspectFeature } from "./commands/run/inspect.js";
import { submitFeature } from "./commands/submit/command.js";
import { answerHelpFeature } from "./commands/submit/help/answer.js";
import { askForHelpFeature } from "./commands/submit/help/ask.js";
import { thanksFeature } from "./commands/submit/help/thanks.js";
import { shareAttemptFeature } from "./commands/submit/share-attempt.js";
import type { Feature } from "./framework/feature.js";
import type { ModServices } from "./framework/services.js";
import { Publisher } from "./jobs/scheduler.js";
import { createShare } from "./jobs/share.js";
import { Sender } from "./outbox/sender.js";

/** What the table of periodic work calls. */
export interface DiscordWork {
  sendWhatIsDue(client: Client<true>): Promise<void>;
  resumeRegrades(client: Client<true>): void;
}

/** Everything that the bot does. /help lists the commands in this order. */
export function allFeatures(services: ModServices): { features: Feature[]; work: DiscordWork } {
  const { study, logger } = services;
  const sender = new Sender(study, logger);
  const regrader = new Regrader(services, sender);
  const publisher = new Publisher(services, sender);
  const share = createShare(publisher, services.download);
  const features: Feature[] = [
    firstReplyFeature(services),
    lessonFeature(services),
    exerciseFeature(services),
    submitFeature(services),
    shareAttemptFeature(services, share),
    askForHelpFeature(services, publisher),
    answerHelpFeature(services),
    thanksFeature(services, publisher),
    solutionFeature(services),
    dailyFeature(services),
    runFeature(services, share),
    inspectFeature(services),
    reviewFeature(services),
    progressFeature(services, share),
    leaderboardFeature(study, logger),
    meFeature(services, sender),
    modFeature(study, [
      setupSubcommand(study, publisher),
      termSubcommand(study, publisher),
      membersSubcommand(study),
      postSubcommand(study, publisher),
      queueSubcommand(study),
      scheduleSubcommand(study),
      pauseSubcommand(study),
      addSubcommand(services, regrader),
      editSubcommand(study),
      regradeSubcommand(study, regrader),
      retireSubcommand(services),
      insightsSubcommand(study),
      rolesSubcommand(study, publisher),
      repairSubcommand(study),
    ]),
    giveRolesFeature(services, sender),
    regrader,
    publisher,
  ];
  return {
    features: [...features, helpFeature(features)],
    work: {
      sendWhatIsDue: (client) => publisher.sendWhatIsDue(client),
      resumeRegrades: (client) => regrader.resume(client),
    },
  };
}
