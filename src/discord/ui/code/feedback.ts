import type { APIEmbedField, Message } from "discord.js";
import type { Diagnosis, PythonError, Repair } from "../../../grading/results.js";
import type { Outline } from "../../../practice/member-study.js";
import type { Feedback } from "../../../practice/types.js";
import { lessonButton } from "../buttons.js";
import {
  type AttachedFile,
  type Button,
  button,
  buttonRows,
  COLOUR,
  card,
  codeOrFile,
  textFile,
  type View,
} from "../message.js";
import { codeBlock, cut, excerpt, fit, lines, paragraphs, sentence } from "../text.js";

/** The traceback as Python would word it, with the member's own lines alone. */
export function traceback({ type, message, suggestion, frames }: PythonError): string {
  const locations = frames.map(
    (frame) =>
      `Line ${frame.line}${/^(<module>)?$/.test(frame.function) ? "" : `, in ${frame.function}`}\n  ${frame.source.trim()}`,
  );
  // Runaway recursion repeats its frames, and the last ones are the most useful.
  const distinct = locations.filter((location, index) => location !== locations[index - 1]);
  const shown = distinct.length > 4 ? [distinct[0], "…", ...distinct.slice(-3)] : distinct;
  return lines(...shown, message ? `${type}: ${message}` : type, suggestion);
}

interface Detail {
  name: string;
  text: string | undefined;
  limit: number;
  language?: string;
  /** Markdown to show below the text. */
  below?: string;
}

/** A field for each text that is present, and a file with all of them whole if any had to be cut. */
export function detailFields(details: Detail[]): { fields: APIEmbedField[]; files: AttachedFile[] } {
  const present = details.flatMap(({ name, text, limit, language, below }) =>
    text === undefined ? [] : { name, text, below, ...excerpt(text, { limit, language, lines: 16 }) },
  );
  const report = present.map(({ name, text }) => `--- ${name} ---\n${text}\n`).join("\n");
  return {
    fields: present.map(({ name, markdown, whole, below }) => ({
      name: whole ? name : `${name} (all of it is in details.txt)`,
      value: lines(markdown, below),
    })),
    files: present.every(({ whole }) => whole) ? [] : [textFile("details.txt", report)],
  };
}

/** The field names the line and shows it, so the message need not repeat its number. */
const withoutLineNumber = (message: string, line: number): string =>
  message.replaceAll(new RegExp(`\\b[Ll]ine ${line}\\b`, "g"), (words) =>
    words.startsWith("L") ? "This line" : "this line",
  );

function diagnosisField(
  name: string,
  { line, message, check }: Omit<Diagnosis, "id">,
  code: string,
): APIEmbedField {
  const source = code.split("\n")[line - 1]?.trim();
  return {
    name,
    value: paragraphs(
      check !== undefined && `This is why **${fit(check, 100, sentence)}** fails:`,
      source && codeBlock(cut(source, 80), "python"),
      fit(withoutLineNumber(message, line), 480, sentence),
    ),
  };
}

export function diagnosisFields(diagnoses: Diagnosis[], code: string): APIEmbedField[] {
  return diagnoses.map((each, index) => {
    const start =
      each.check !== undefined ? "For another check, look at" : index === 0 ? "Look at" : "Also look at";
    return diagnosisField(`💡 ${start} line ${each.line}`, each, code);
  });
}

export function designFields({ notes = [], improvements = [], code }: Feedback): APIEmbedField[] {
  const gone = improvements.map((title) => `- ${sentence(title)}`);
  return [
    ...(gone.length > 0
      ? [{ name: "👏 You improved the design", value: lines("Your code no longer has this:", ...gone) }]
      : []),
    ...notes.map((note) => {
      const { name, value } = diagnosisField(`📐 A design note on line ${note.line}`, note, code);
      return {
        name,
        value: lines(value, "-# This costs no points. You can send an improved answer if you like."),
      };
    }),
  ];
}

/**
 * A form covers the message that opened it, so it repeats what that message says went wrong. Reading the message
 * needs nothing stored, and finds a diagnosis that was added after the verdict.
 */
export function failureIn({ embeds: [embed] }: Message): string | undefined {
  if (embed?.color !== COLOUR.failed) return undefined;
  const fields = embed.fields.filter(({ name }) => !/^(🧹|Also failed)/u.test(name));
  return lines(embed.description ?? undefined, ...fields.map(({ name, value }) => `**${name}**\n${value}`));
}

/** Asks whether the indentation that was proposed for `code` is right. */
export function indentationView(code: string, confirm: Button, editId: string): View {
  const { description, files } = codeOrFile(code, "code.py", { limit: 3500 });
  return card({
    color: COLOUR.notice,
    title: "↔️ Is this what you meant?",
    description: paragraphs(
      "Your code arrived without any indentation, so I have added some. I had to guess where each block ends. Nothing has run yet, and this is no attempt.",
      description,
    ),
    files,
    components: buttonRows([confirm, button("Edit it", editId, { emoji: "✏️" })]),
  });
}

export function repairFields(repairs: Repair[]): APIEmbedField[] {
  if (repairs.length === 0) return [];
  const value = fit(repairs.map(({ message }) => message).join("\n"), 400, sentence);
  return [{ name: "🧹 I tidied your paste first", value }];
}

/** A button to the page that teaches each mistake. */
export function teachingButtons(diagnoses: Diagnosis[], course: Outline): Button[] {
  return diagnoses.flatMap(({ id }) => {
    const page = course.pageTeaching(id);
    return page ? lessonButton(page, page.title) : [];
  });
}
