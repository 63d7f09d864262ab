import { ApplicationCommandType, ContextMenuCommandBuilder, SlashCommandBuilder } from "discord.js";
import { MemberError } from "../../../member-error.js";
import type { Member } from "../../../study/study.js";
import type { RemoteFile } from "../../framework/download.js";
import { explain, Refusal } from "../../framework/errors.js";
import type { Action, ButtonPress, CommandCall, Feature } from "../../framework/feature.js";
import { respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { buttonId, modalId, type RouteArgs } from "../../routes.js";
import { readCodeForm } from "../../ui/code/code-form.js";
import { openCodeForm, warnIfCut } from "../../ui/code/open-code-form.js";
import { pictureView } from "../../ui/code/picture-view.js";
import { readCodeFile } from "../../ui/code/read-code-file.js";
import { notice, textFile, type View } from "../../ui/message.js";
import type { Share } from "../../ui/share.js";
import { pageOfButton } from "../lesson/find-page.js";
import { codeInMessage } from "./code-in-message.js";
import { editRunButton, type FromPage, possibleCausesView, runResultView } from "./result-view.js";
import { startStepThrough } from "./step-through.js";

interface Program {
  code: string;
  stdin: string;
}

const EMPTY_PROGRAM: Program = { code: "", stdin: "" };

/** This is the most that Discord allows in an option. */
const MAX_OPTION_LENGTH = 6000;

const command = new SlashCommandBuilder()
  .setName("run")
  .setDescription("Run any Python code")
  .addStringOption((option) =>
    option
      .setName("code")
      .setDescription("Your code. Leave it out to type in a form.")
      .setMaxLength(MAX_OPTION_LENGTH),
  )
  .addAttachmentOption((option) =>
    option.setName("file").setDescription("A .py file or a notebook, used instead of the code."),
  );

const menu = new ContextMenuCommandBuilder().setName("Run this code").setType(ApplicationCommandType.Message);

/** Running any code: typed, attached, in a message or on a lesson's page. */
export function runFeature(services: Services, share: Share): Feature {
  const { study, grader, jobs, download, logger } = services;

  function openRunForm(
    action: ButtonPress | CommandCall,
    { code, stdin }: Program,
    from?: FromPage,
  ): Promise<unknown> {
    return openCodeForm(action, jobs, {
      id: modalId("run", from),
      title: "Run Python",
      emptyId: buttonId("edit-run"),
      code,
      stdin,
    });
  }

  function savedProgram(press: ButtonPress, id: string): Program {
    const program = study.programs.get(press.guildId, id);
    if (!program) throw new Refusal("I no longer have that code. `/run` opens an empty form.");
    return program;
  }

  function programOfPage(press: ButtonPress, args: RouteArgs<"buttons", "edit">): Program {
    return { code: pageOfButton(study.courseOf(press.guildId), args).code ?? "", stdin: "" };
  }

  /** Returns the code to the member: behind a button if it could be saved, and otherwise as a file. */
  function notRun(who: Member, program: Program, error: unknown): View {
    if (!(error instanceof MemberError)) logger.error({ err: error }, "Could not run a program");
    const tryAgain = (id?: string): View => notice(explain(error), editRunButton(id, "Try again"));
    if (program.code === "" && program.stdin === "") return tryAgain();
    try {
      return tryAgain(study.programs.save(who, program));
    } catch (unsaved) {
      logger.error({ err: unsaved }, "Could not keep a program");
      return { ...tryAgain(), files: program.code === "" ? [] : [textFile("code.py", program.code)] };
    }
  }

  /** A file is run instead of the code. Only mistakes in a member's `own` code come back in their reviews. */
  async function run(
    action: Action,
    { code = "", stdin = "", file }: Partial<Program> & { file?: RemoteFile },
    { own = true, from }: { own?: boolean; from?: FromPage } = {},
  ): Promise<void> {
    const who = memberOf(action);
    const view = await whileWaiting(action, async (options): Promise<View> => {
      try {
        if (file) code = await readCodeFile(download, file);
        if (code.trim() === "")
          throw new Refusal("There was no code to run. Type or paste some, or attach a file.");
        const result = await jobs.run(who.userId, () => grader.run(code, stdin, options));
        if (own)
          study.review.noteMistakes(
            who,
            result.diagnoses.map(({ id }) => id),
          );
        return runResultView(
          result,
          study.programs.save(who, { code: result.code, stdin }),
          study.courseOf(who.serverId),
          from,
        );
      } catch (error) {
        return notRun(who, { code, stdin }, error);
      }
    });
    await respond(action, view);
  }

  return {
    commands: [
      {
        definition: command,
        run(call) {
          const code = call.options.getString("code") ?? undefined;
          const file = call.options.getAttachment("file") ?? undefined;
          return code || file ? run(call, { code, file }) : openRunForm(call, EMPTY_PROGRAM);
        },
      },
    ],
    menus: [
      {
        definition: menu,
        run: (call) =>
          run(call, codeInMessage(study, memberOf(call), call.targetMessage), {
            own:
              call.targetMessage.author.id === call.user.id && call.targetMessage.messageSnapshots.size === 0,
          }),
      },
    ],
    modals: {
      async run(submission, from) {
        await run(submission, readCodeForm(submission), { from });
        await warnIfCut(submission);
      },
    },
    buttons: {
      "run-page": (press, args) => run(press, programOfPage(press, args), { own: false }),
      edit(press, args) {
        const { code = "", lesson, index } = pageOfButton(study.courseOf(press.guildId), args);
        return openRunForm(press, { code, stdin: "" }, { lessonId: lesson.id, pageIndex: index });
      },
      "edit-run": (press, { programId, ...from }) =>
        openRunForm(press, programId === undefined ? EMPTY_PROGRAM : savedProgram(press, programId), from),
      async "draw-run"(press, { programId }) {
        const { code, stdin } = savedProgram(press, programId);
        const picture = await whileWaiting(press, (options) =>
          jobs.run(press.user.id, () => grader.draw({ code, stdin }, options)),
        );
        await respond(press, pictureView(picture, "As they were when your program stopped."));
      },
      async "unexpected-run"(press, { programId }) {
        const { code, stdin } = savedProgram(press, programId);
        const result = await whileWaiting(press, (options) =>
          jobs.run(press.user.id, () => grader.run(code, stdin, options)),
        );
        await respond(press, possibleCausesView(result, programId, study.courseOf(press.guildId)));
      },
      "step-run": (press, { programId }) => startStepThrough(services, press, savedProgram(press, programId)),
      "share-run": (press, { programId }) =>
        share(press, {
          did: "ran this:",
          code: savedProgram(press, programId).code,
          withMessage: true,
          buttons: [editRunButton(programId)],
        }),
    },
  };
}
