import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Grader } from "../../../src/grading/grader.js";
import type { RunResult, Verdict } from "../../../src/grading/results.js";
import { HARNESS_FOLDER } from "../../../src/sandbox/harness-folder.js";
import { bundledCourse, exerciseChecking } from "../../support/grader.js";

export interface Case {
  family: string;
  rule: string;
  name: string;
  code: string;
  /** Transcripts. With none, the code is run as a program. */
  checks: string[];
  /** The diagnosis that is shown, as its id and line, if there is one. */
  expected: string[];
}

const FOLDER = join(HARNESS_FOLDER, "tests", "diagnoses", "cases");

/** The cases of every rule. harness/tests/diagnoses/case_files.py describes their format. */
export function readCases(): Case[] {
  return readdirSync(FOLDER).flatMap((family) =>
    readdirSync(join(FOLDER, family)).flatMap((file) => {
      const blocks = readFileSync(join(FOLDER, family, file), "utf8").split(/^=== /m);
      return blocks.slice(1).map((block) => readCase(family, basename(file, ".txt"), block));
    }),
  );
}

function readCase(family: string, rule: string, block: string): Case {
  const [, name = "", code = "", checks] = /^(.*)\n([\s\S]*?)(?:\n(>>> [\s\S]*))?$/.exec(block) ?? [];
  const expected = code.split("\n").flatMap((line, index) => {
    const mark = /# <- ?([a-z-]*)$/.exec(line);
    return mark ? `${mark[1] || rule} ${index + 1}` : [];
  });
  return { family, rule, name, code, checks: checks?.split("\n---\n") ?? [], expected };
}

export function submit(grader: Grader, { code, checks }: Case): Promise<Verdict | RunResult> {
  const stdin = [...code.matchAll(/# input: ?(.*)/g)].map(([, line]) => `${line}\n`).join("");
  return checks.length > 0
    ? grader.gradeAndSearch(bundledCourse, exerciseChecking(checks), code)
    : grader.run(code, stdin);
}
