// The sections that several kinds of exercise have.
import { type ExerciseSections, isCode, programOf } from "../exercise-sections.js";
import { fenceOption, lineOf, type MarkdownFile, type Section } from "../markdown.js";
import type { Check, CheckSet, Program, WrongVersion } from "../model.js";
import { applyPatch } from "../patch.js";
import { isProgramBlock, parseProgramCheck } from "../program-checks.js";
import { parseTranscript } from "../transcript.js";
import type { ExerciseSource } from "./parser.js";

export const CHECK_SECTIONS = ["Given", "Setup", "Examples", "Checks"] as const;
const MOST_CHECKS = 50;

type CheckSections = ExerciseSections<(typeof CHECK_SECTIONS)[number]>;

export function parseCheckSet(sections: CheckSections, { fields, file }: ExerciseSource): CheckSet {
  const setup = sections.program(sections.get("Setup"))?.code ?? "";
  return {
    givenCode: sections.program(sections.get("Given")),
    setup,
    fakeTime: fields.fake_time ?? false,
    checks: parseChecks(sections, file),
    // A file that was written before the field existed says it only by catching the error.
    judgesAsserts: fields.judges_asserts ?? /\bexcept AssertionError\b/.test(setup),
  };
}

export function requireChecks({ checks }: CheckSet, sections: CheckSections, file: MarkdownFile): void {
  if (checks.length > 0) return;
  file.problem(
    sections.get("Checks")?.line ?? 1,
    "There are no checks. Put a `>>>` transcript in a code block under `## Checks`, or an `input` block and an `output` block.",
  );
}

function parseChecks(sections: CheckSections, file: MarkdownFile): Check[] {
  const parts = [
    ...withOutputsJoined(sections.parts("Examples")).map((part) => ({ part, hidden: false })),
    ...withOutputsJoined(sections.parts("Checks")).map((part) => ({ part, hidden: true })),
  ];
  const tooMany = parts[MOST_CHECKS];
  if (tooMany)
    file.problem(tooMany.part.line, `An exercise has ${MOST_CHECKS} checks at most. Join some of them.`);
  return parts.map(({ part, hidden }, index) => {
    const name = part.title || `Check ${index + 1}`;
    if (parts.slice(0, index).some((earlier) => earlier.part.title === name)) {
      file.problem(part.line, "An earlier check has this name. Say in each name which rule it tests.");
    }
    const blocks = part.nodes.filter(isCode);
    if (blocks.some((block) => isProgramBlock(block)))
      return { name, hidden, transcript: "", steps: parseProgramCheck(blocks, file), line: part.line };
    const program = sections.program(part);
    const steps = program
      ? parseTranscript(program.code, program.line, sections.statement, (line, message) =>
          file.problem(line, message),
        )
      : [];
    return { name, hidden, transcript: program?.code ?? "", steps, line: part.line };
  });
}

/** Without a heading each block is a part, but an `output` block belongs to the `input` block before it. */
function withOutputsJoined(parts: Section[]): Section[] {
  const isOnly = (part: Section | undefined, name: string): boolean =>
    part?.title === "" && part.nodes.filter(isCode).some((block) => isProgramBlock(block, name));
  return parts.flatMap((part, at) => {
    if (isOnly(part, "output") && isOnly(parts[at - 1], "input")) return [];
    const output = isOnly(part, "input") && isOnly(parts[at + 1], "output") ? parts[at + 1] : undefined;
    return { ...part, nodes: [...part.nodes, ...(output?.nodes ?? [])] };
  });
}

/** The first code block of `## Solution` is the solution, and the rest of the section explains it. */
export function parseSolution(
  sections: ExerciseSections<"Solution">,
  file: MarkdownFile,
): { solution: Program; explanation: string } | undefined {
  const section = sections.require("Solution");
  const block = section?.nodes.find(isCode) ?? sections.block(section);
  if (!section || !block) return undefined;
  const at = section.nodes.indexOf(block);
  const [before, after] = [section.nodes.slice(0, at), section.nodes.slice(at + 1)];
  return { solution: programOf(block), explanation: `${file.prose(before)}\n\n${file.prose(after)}`.trim() };
}

/** A version is a whole program, or a diff against `original`. */
export function parseWrongVersions(
  sections: ExerciseSections<"Wrong versions">,
  original: string,
  file: MarkdownFile,
): WrongVersion[] {
  return sections.parts("Wrong versions").flatMap((part, index) => {
    const block = sections.block(part);
    if (!block) return [];
    const version = block.lang === "diff" ? applyPatch(original, block.value) : { code: block.value };
    if ("error" in version) {
      file.problem(lineOf(block), version.error);
      return [];
    }
    const name = part.title || `Wrong version ${index + 1}`;
    const label = fenceOption(block, "mistake");
    const [mistake] = file.mistakeIds(lineOf(block), label ? [label] : []);
    return { ...programOf(block), code: version.code, name, mistake };
  });
}
