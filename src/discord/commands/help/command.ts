import type { Action, Feature } from "../../framework/feature.js";
import { respond } from "../../framework/replies.js";
import { slashCommand } from "../../framework/subcommands.js";
import { helpView } from "./help-view.js";
import { LINK_PREVIEWS_NOTE } from "./link-previews.js";

const definition = slashCommand("help", "What Dunder can do, and how points work");

/** Lists the commands of `features`, with the descriptions that Discord shows for them. */
export function helpFeature(features: Feature[]): Feature {
  const view = helpView({
    commands: features.flatMap(({ commands = [] }) => commands.map((command) => command.definition.toJSON())),
    menus: features.flatMap(({ menus = [] }) => menus.map((menu) => menu.definition.toJSON().name)),
  });
  const show = (action: Action) => respond(action, { ...view, content: LINK_PREVIEWS_NOTE });
  return { commands: [{ definition, run: show }], buttons: { help: show } };
}
