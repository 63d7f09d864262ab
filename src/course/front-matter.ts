import { isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import type { MarkdownFile } from "./markdown.js";
import { EXERCISE_KINDS } from "./model.js";
import { nameAdvice } from "./name-advice.js";

export const LONGEST_ID = 50;
const ID_RULE = `must be lowercase letters and digits joined by hyphens, ${LONGEST_ID} characters at most`;

export const ID_PATTERN = /^[a-z0-9]+(-[a-z0-9]+)*$/;

const id = z.string(ID_RULE).max(LONGEST_ID, ID_RULE).regex(ID_PATTERN, ID_RULE);
const text = (longest: number) =>
  z.string("must be text").trim().min(1, "is empty").max(longest, `must be ${longest} characters at most`);
const wholeNumber = z.coerce.number("must be a whole number").int("must be a whole number");
const flag = z.stringbool({ error: "must be true or false" });

const schema = z
  .object({
    kind: z
      .string("must be text")
      .toLowerCase()
      .pipe(z.enum(["lesson", ...EXERCISE_KINDS], `must be lesson, or one of ${EXERCISE_KINDS.join(", ")}`)),
    id,
    title: text(80),
    week: wholeNumber,
    weeks: wholeNumber.pipe(z.literal([1, 2, 3, 4], "must be 1, 2, 3 or 4")),
    needs: z.array(id, "must be a list of lessons' ids, such as [inheritance]"),
    summary: text(200),
    goals: z
      .array(
        z
          .string("must be a list of texts. Put a goal that holds a colon in quotes")
          .trim()
          .min(1, "has an empty item")
          .max(100, "must each be 100 characters at most"),
        "must be a list, with each goal on a line that starts with `- `",
      )
      .max(5, "takes 5 goals at most"),
    lesson: id,
    snippet: id,
    difficulty: z.coerce.number("must be 1, 2 or 3").pipe(z.literal([1, 2, 3], "must be 1, 2 or 3")),
    order: wholeNumber,
    credit: text(300),
    continues: id,
    changes: z.union(
      [z.literal("all"), z.array(z.string())],
      "must be `all`, or a list of classes and functions, such as [Service]",
    ),
    fake_time: flag,
    judges_asserts: flag,
    module: z.string("must be text").regex(/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/, "must be a Python module name"),
    review: flag,
    mistakes: z.array(id, "must be a list, such as [mutable-default]"),
  })
  .partial();

export type FrontMatter = z.infer<typeof schema>;

/** Gives the front matter, and the text with that part blanked, so that lines keep their numbers. */
export function splitFrontMatter(text: string): { yaml: string; body: string } {
  const match = /^(\s*)---[ \t]*\n((?:.*\n)*?)---[ \t]*(?=\n|$)/.exec(text);
  if (!match) return { yaml: "", body: text };
  return {
    yaml: `${match[1]}\n${match[2]}`,
    body: match[0].replace(/[^\n]/g, "") + text.slice(match[0].length),
  };
}

/** Returns the valid fields, and reports each invalid one as a problem. */
export function readFrontMatter(yaml: string, file: MarkdownFile): FrontMatter {
  const lineCounter = new LineCounter();
  // Every value is read as text, so that a title such as 1984 or "No" stays what was typed.
  const document = parseDocument(yaml, { lineCounter, prettyErrors: false, schema: "failsafe" });
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const [error] = document.errors;
  if (error || (document.contents && !isMap(document.contents))) {
    file.problem(
      lineAt(error?.pos[0] ?? document.contents?.range[0]),
      `The front matter cannot be read${error ? ` (${error.message})` : ""}. Write one \`name: value\` a line, and put a value that holds a colon or starts with a backtick in quotes.`,
    );
    return {};
  }
  const fields: FrontMatter = {};
  const known = Object.keys(schema.shape);
  for (const { key, value } of isMap(document.contents) ? document.contents.items : []) {
    const name = String(key).toLowerCase();
    const line = lineAt(key?.range[0]);
    if (!known.includes(name)) {
      file.problem(line, `There is no field \`${name}\`. ${nameAdvice(name, known)}`);
    } else if (value && !(isScalar(value) && !value.value)) {
      const parsed = schema.safeParse({ [name]: value.toJSON() });
      if (parsed.success) Object.assign(fields, parsed.data);
      else file.problem(line, `\`${name}\` ${parsed.error.issues[0]?.message}.`);
    }
  }
  return fields;
}
