import { ApplicationCommandType, ContextMenuCommandBuilder, MessageFlags } from "discord.js";
import { proposeIndentation } from "../../../practice/indentation.js";
import type { Program, RunRequest } from "../../../practice/programs.js";
import { type EditorTarget, pageTarget } from "../../../study/editor-links.js";
import type { RemoteFile } from "../../framework/download.js";
import type { Action, ButtonPress, CommandCall, Feature } from "../../framework/feature.js";
import { deferReplace, replace, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { option, slashCommand } from "../../framework/subcommands.js";
import type { Share } from "../../jobs/share.js";
import { buttonId, modalId } from "../../routes.js";
import { readCodeForm } from "../../ui/code/code-form.js";
import { indentationView } from "../../ui/code/feedback.js";
import { openCodeForm, warnIfCut } from "../../ui/code/open-code-form.js";
import { readCodeFile } from "../../ui/code/read-code-file.js";
import { typedIn } from "../../ui/form.js";
import { mainButton } from "../../ui/message.js";
import { pageOfButton } from "../lesson/find-page.js";
import { codeInMessage } from "./code-in-message.js";
import { editButton, inputForm, type Origin, possibleCausesView } from "./result-view.js";
import { runAndShow, runView } from "./run-program.js";

/** This is the most that Discord allows in an option. */
const MAX_OPTION_LENGTH = 6000;

const command = slashCommand(
  "run",
  "Run any Python code",
  option("String", "code", "Your code. Leave it out to type in a form.", { max_length: MAX_OPTION_LENGTH }),
  option("Attachment", "file", "A .py file or a notebook, used instead of the code."),
);

const menu = new ContextMenuCommandBuilder().setName("Run this code").setType(ApplicationCommandType.Message);

/** Running any code: typed, attached, in a message or on a lesson's page. */
export function runFeature(services: Services, share: Share): Feature {
  const { study, practice, download } = services;
  const { programs } = practice;
  const saved = (action: Action, programId: string): Program =>
    programs.open(memberOf(action), { programId });

  /** With the member's changes from the web editor, if they have made any. */
  function withDraft(action: Action, target: EditorTarget, program: Program): Program {
    return { ...program, code: practice.programDrafts.open(memberOf(action), target)?.code ?? program.code };
  }

  function openRunForm(action: ButtonPress | CommandCall, { code, input = [] }: Program, from?: Origin) {
    const ids = { id: modalId("run", from), emptyId: buttonId("edit-run") };
    return openCodeForm(action, practice, { ...ids, title: "Run Python", code, input });
  }

  /** A file is run instead of the code. */
  function run(
    action: Action,
    { code = "", file, ...request }: Partial<RunRequest> & { file?: RemoteFile },
    from?: Origin,
  ): Promise<void> {
    const fetchCode = file && (() => readCodeFile(download, file));
    return runAndShow(services, action, { ...request, code }, from, fetchCode);
  }

  /** Goes on with a run that waits for input, in the message that asked for it. */
  async function runOn(action: Action, request: RunRequest, from: Origin): Promise<void> {
    await deferReplace(action);
    await replace(action, await runView(services, action, request, from));
  }

  return {
    commands: [
      {
        definition: command,
        run(call) {
          const code = call.options.getString("code") ?? undefined;
          const file = call.options.getAttachment("file") ?? undefined;
          return code || file ? run(call, { code, file }) : openRunForm(call, { code: "" });
        },
      },
    ],
    menus: [
      {
        definition: menu,
        run: (call) =>
          run(call, {
            ...codeInMessage(practice, memberOf(call), call.targetMessage),
            isOwn:
              call.targetMessage.author.id === call.user.id && call.targetMessage.messageSnapshots.size === 0,
          }),
      },
    ],
    modals: {
      async run(submission, from) {
        const sent = readCodeForm(submission);
        const code = sent.file ? undefined : proposeIndentation(sent.code);
        if (code === undefined) await run(submission, sent, from);
        else {
          const ids = { ...from, programId: programs.save(memberOf(submission), { ...sent, code }) };
          const confirm = mainButton("Yes, run it", buttonId("run-saved", ids), "▶️");
          await respond(submission, indentationView(code, confirm, buttonId("edit-run", ids)));
        }
        await warnIfCut(submission);
      },
      "next-input"(submission, { programId, ...from }) {
        const { input = [], ...program } = saved(submission, programId);
        return runOn(submission, { ...program, input: [...input, typedIn(submission, "line")] }, from);
      },
    },
    buttons: {
      "run-page": (press, args) =>
        run(press, { code: pageOfButton(study.courseOf(press.guildId), args).code }),
      "run-saved": (press, { programId, ...from }) => run(press, saved(press, programId), from),
      "next-input"(press, args) {
        practice.announce(memberOf(press));
        return press.showModal(inputForm(modalId("next-input", args), press.message));
      },
      "end-input": (press, { programId, ...from }) =>
        runOn(press, { ...saved(press, programId), endsInput: true }, from),
      edit(press, args) {
        const page = pageOfButton(study.courseOf(press.guildId), args);
        const { code = "", lesson, index } = page;
        const from = { lessonId: lesson.id, pageIndex: index };
        return openRunForm(press, withDraft(press, pageTarget(page), { code }), from);
      },
      "edit-run"(press, { programId: id, ...from }) {
        if (id === undefined) return openRunForm(press, { code: "" }, from);
        // This button is on a public message only when the program's owner has shared it.
        const isShared = !press.message.flags.has(MessageFlags.Ephemeral);
        const program = programs.open(memberOf(press), { programId: id, isShared });
        return openRunForm(press, withDraft(press, { kind: "program", id }, program), from);
      },
      async "unexpected-run"(press, { programId }) {
        const program = saved(press, programId);
        const request = { ...program, endsInput: program.seed === undefined, isOwn: false };
        const result = await whileWaiting(press, (waiting) =>
          programs.run(memberOf(press), request, waiting),
        );
        await respond(press, possibleCausesView(result, programId, study.courseOf(press.guildId)));
      },
      "share-run": (press, { programId }) =>
        share(press, {
          did: "ran this:",
          code: saved(press, programId).code,
          withMessage: true,
          buttons: [editButton(programId)],
        }),
    },
  };
}
