import { ButtonStyle } from "discord.js";
import { type Catalogue, nounFor, type OwnFile } from "../../../../authoring/catalogue.js";
import type { ContentItem } from "../../../../course/model.js";
import { shortDate } from "../../../../time/dates.js";
import { Refusal } from "../../../framework/errors.js";
import type { Action } from "../../../framework/feature.js";
import { replace, respond } from "../../../framework/replies.js";
import type { ModServices } from "../../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { buttonId, selectId } from "../../../routes.js";
import { button, MAX, mainButton, notice, selectRow, textFile, type View } from "../../../ui/message.js";
import { boldTitle, cut, inlineCode, paragraphs, plain, plural } from "../../../ui/text.js";

const choiceName = (item: ContentItem, catalogue: Catalogue): string =>
  `${plain(item.title)} · ${catalogue.retired.includes(item) ? "retired " : ""}${nounFor(item)}`;

const withOwnFile = (view: View, file: OwnFile | undefined): View => ({
  ...view,
  files: file ? [textFile(`${file.id}.md`, file.text)] : [],
});

const named = (items: ContentItem[]): string =>
  items.map((item) => `the ${nounFor(item)} ${boldTitle(item)}`).join(" and ");

/** Finds an item by its id or its exact name. Near matches are only listed, so that nothing is retired by a guess. */
function findId(catalogue: Catalogue, typed = ""): string {
  const wanted = typed.trim().toLowerCase();
  if (catalogue.withId(wanted).length > 0) return wanted;
  const titled = [...catalogue.offered, ...catalogue.retired].filter((item) =>
    [plain(item.title), choiceName(item, catalogue)].some((name) => name.toLowerCase() === wanted),
  );
  const [only, another] = titled;
  if (only && !another) return only.id;
  const near = (another ? titled : catalogue.search(typed)).slice(0, 3);
  throw new Refusal(
    paragraphs(
      `${another ? "More than one thing" : "Nothing here"} is called ${inlineCode(cut(typed, 80))}. Pick a name from the list as you type.`,
      near.map((item) => `- ${inlineCode(item.id)}: ${named([item])}`).join("\n"),
    ),
  );
}

/** Says what is still on offer and depends on the retired item. */
function dependantsText(catalogue: Catalogue, id: string): string {
  const stage = catalogue.stageAfter(id);
  return paragraphs(
    catalogue.hasExercisesOf(id) &&
      "Its exercises and review questions stay, at the end of the course, until you retire them too. To leave out a lesson with all its exercises, give `/mod term` a list of `lessons`.",
    stage && `${boldTitle(stage)} builds on it, so you may want to retire that too.`,
  );
}

function retiredList(catalogue: Catalogue): View {
  const items = [...new Map(catalogue.retired.map((item) => [item.id, item])).values()];
  if (items.length === 0)
    return notice("Nothing is retired. Give `/mod retire` the `name` of an exercise or a lesson to hide it.");
  const options = items.map((item) => ({
    label: plain(item.title),
    description: nounFor(item),
    value: item.id,
  }));
  const rest =
    items.length > MAX.options ? " For one that is not listed, give `/mod retire` its `name`." : "";
  return {
    ...notice(`🗄️ ${plural(items.length, "item")} retired in this server.${rest}`),
    components: [selectRow(selectId("restore"), "Bring one back", options)],
  };
}

/** `/mod retire`: hides anything in this server, and brings it back. */
export function retireSubcommand({ study }: ModServices): Subcommand {
  const catalogueOf = ({ guildId }: { guildId: string }): Catalogue => study.content.catalogue(guildId);

  function retire(serverId: string, id: string): View {
    const isTodays = study.daily.current(serverId)?.exercise.id === id;
    const queued = study.daily.queue(serverId).find(({ exerciseId }) => exerciseId === id);
    study.content.retire(serverId, id);
    const catalogue = study.content.catalogue(serverId);
    const own = catalogue.ownFile(id);
    const view = notice(
      paragraphs(
        `🗄️ Retired: ${named(catalogue.withId(id))}. Members no longer see it, and keep the points that they earned.`,
        isTodays &&
          "It was today's exercise, so I am marking its post as withdrawn. `/mod post` posts another.",
        queued &&
          `It was in the queue${queued.day === null ? "" : ` for **${shortDate(queued.day)}**`}, and I have taken it out.`,
        dependantsText(catalogue, id),
      ),
      mainButton("Bring it back", buttonId("restore", { itemId: id })),
      own &&
        (study.content.isShared(id)
          ? button("Use the course's version", buttonId("restore-shared", { itemId: id }))
          : button("Delete the file", buttonId("delete-file", { itemId: id }), {
              style: ButtonStyle.Danger,
            })),
    );
    return withOwnFile(view, own);
  }

  function restore(action: Action, typed: string | undefined, { dropOwn = false } = {}): Promise<void> {
    const before = catalogueOf(action);
    const id = findId(before, typed);
    const dropped = dropOwn && study.content.isShared(id) ? before.ownFile(id) : undefined;
    if (dropped) study.content.remove(action.guildId, id);
    else study.content.restore(action.guildId, id);
    const view = notice(
      paragraphs(
        `✅ Back for members: ${named(catalogueOf(action).withId(id))}.`,
        dropped && "Your own version is attached.",
      ),
    );
    return replace(action, withOwnFile(view, dropped));
  }

  function deleteFile(action: Action, id: string): Promise<void> {
    const catalogue = catalogueOf(action);
    const own = catalogue.ownFile(id);
    // The button may be older than a later decision to bring the item back.
    if (!own || !catalogue.retired.some((item) => item.id === id))
      throw new Refusal(
        "That file is deleted already, or no longer retired. Name it in `/mod retire` first.",
      );
    study.content.remove(action.guildId, id);
    const view = notice(
      `🗑️ Deleted: ${named(catalogue.withId(id))}. Members keep their points. To undo this, send the attached file with \`/mod add\`.`,
    );
    return replace(action, withOwnFile(view, own));
  }

  return {
    definition: subcommand(
      "retire",
      "Hide an exercise or a lesson, or bring one back",
      option("String", "name", "Type to search. Leave it out to see what is retired.", {
        autocomplete: true,
      }),
    ),
    run(call) {
      const catalogue = catalogueOf(call);
      const typed = call.options.getString("name");
      return respond(
        call,
        typed === null ? retiredList(catalogue) : retire(call.guildId, findId(catalogue, typed)),
      );
    },
    autocomplete(interaction) {
      const catalogue = catalogueOf(interaction);
      return catalogue.search(interaction.options.getFocused()).map((item) => ({
        name: choiceName(item, catalogue),
        value: item.id,
      }));
    },
    buttons: {
      restore: (press, { itemId }) => restore(press, itemId),
      "restore-shared": (press, { itemId }) => restore(press, itemId, { dropOwn: true }),
      "delete-file": (press, { itemId }) => deleteFile(press, itemId),
    },
    selects: { restore: (selection) => restore(selection, selection.values[0]) },
  };
}
