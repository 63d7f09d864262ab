import type { Feature } from "../../framework/feature.js";
import type { Services } from "../../framework/services.js";
import { withSubcommands } from "../../framework/subcommands.js";
import type { Sender } from "../../outbox/sender.js";
import { exportSubcommand } from "./export.js";
import { helperSubcommand } from "./helper.js";
import { deleteSubcommand, privacySubcommand } from "./privacy.js";
import { reminderSubcommand } from "./reminders.js";
import { timezoneSubcommand } from "./timezone.js";

export function meFeature(services: Services, sender: Sender): Feature {
  const { study } = services;
  return withSubcommands("me", "Your settings and your data", [
    timezoneSubcommand(study),
    reminderSubcommand(study, sender),
    helperSubcommand(study),
    privacySubcommand(study),
    exportSubcommand(study),
    deleteSubcommand(services),
  ]);
}
