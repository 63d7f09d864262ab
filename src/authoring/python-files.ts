import { definedNames } from "../course/python-text.js";
import { contentFile, fenced } from "../course/write.js";
import { codeSpan } from "../grading/failures.js";
import type { Sentence } from "../grading/results.js";
import { asStatement } from "./draft.js";
import type { Written } from "./upload.js";

export interface PythonFile {
  name: string;
  code: string;
}

export interface TypedTask {
  title: string;
  statement: string;
  starter: string;
}

const stemOf = (fileName: string): string => fileName.replace(/\.\w+$/, "").replace(/\W/g, "_");
const lineCount = (text: string): number => text.split("\n").length;

/** The name under which the tests import the solution. That is often not the name of the solution's file. */
function importedName(solution: PythonFile, tests: PythonFile): string | undefined {
  const defined = definedNames(solution.code);
  const usesOne = (code: string): boolean => code.split(/\W+/).some((word) => defined.includes(word));
  const fromImports = [...tests.code.matchAll(/^[ \t]*from +(\w[\w.]*) +import +(\([^)]*|.*)/gm)];
  // These are `import src.card` and `from src import card`, either of which may have an alias.
  const imports = [
    ...tests.code.matchAll(/^[ \t]*(?:from +(\w[\w.]*) +)?import +(\w[\w.]*)(?: +as +(\w+))?/gm),
  ];
  const attributesOf = (name = ""): string =>
    tests.code.match(new RegExp(`(?<=\\b${name}\\.)\\w+`, "g"))?.join() ?? "";
  const byUse = [
    ...fromImports.flatMap(([, module = "", names = ""]) => (usesOne(names) ? module : [])),
    ...imports.flatMap(([, from, name = "", alias = name]) =>
      usesOne(attributesOf(alias)) ? (from ? `${from}.${name}` : name) : [],
    ),
  ];
  // A test of a script names it in a string, as in `run_path("greet.py")`.
  const isNamed = (name: string): boolean =>
    new RegExp(`(?:\\b(?:import|from) +|["'])${name}\\b(?:\\.py)?(?:["'\\s,]|$)`).test(tests.code);
  const stems = [stemOf(solution.name), stemOf(tests.name).replace(/^tests?_|_tests?$/, "")];
  const hasStem = (name: string): boolean => stems.includes(name.split(".").at(-1) ?? "");
  const script = /["'](\w+)\.py["']|(?:import_module|run_module)\(["'](\w[\w.]*)["']/.exec(tests.code);
  return [
    ...byUse.filter(hasStem),
    ...byUse,
    ...fromImports.flatMap(([, module = ""]) => (hasStem(module) ? module : [])),
    ...stems.filter(isNamed),
    script?.[1] ?? script?.[2],
  ].find((name) => name && /^[A-Za-z_]/.test(name));
}

/** Its `problems` are those that show without running the files. It describes later ones by their Python file. */
export function exerciseFromFiles(
  id: string,
  { title, statement, starter }: TypedTask,
  solution: PythonFile,
  tests: PythonFile,
): Required<Written> {
  // Python refuses a no-break space, and validation then names its line. It must not hide an import before that.
  const plain = ({ name, code }: PythonFile): PythonFile => ({ name, code: code.replaceAll("\u00a0", " ") });
  const module = importedName(plain(solution), plain(tests));
  const testsName = `${stemOf(tests.name) === module ? "test_" : ""}${stemOf(tests.name)}.py`;
  const fields = { id, title, difficulty: 1, module: module ?? "solution" };
  const blocks = [asStatement(statement), starter.trim() && `## Starter\n\n${fenced(starter, "python")}`];
  const sections = [
    { heading: `## Tests\n\n### \`${testsName}\``, ...tests },
    { heading: "## Solution", ...solution },
  ];
  const places = sections.map(({ heading, name, code }) => {
    blocks.push(heading);
    // The block's code starts after a blank line and the fence, and `fenced` drops the file's blank first lines.
    const start = lineCount(contentFile(fields, blocks)) + 2;
    blocks.push(fenced(code, "python"));
    return { name, start, skipped: lineCount(/^(?:[ \t]*\n)*/.exec(code)?.[0] ?? "") - 1 };
  });

  const problems: Sentence[] = [];
  if (!/\bdef\s+test/.test(tests.code))
    problems.push(
      `${codeSpan(tests.name)} has no function whose name starts with \`test\`. Send the tests as \`tests\`, and the code that passes them as \`solution\`.`,
    );
  else if (!module)
    problems.push(
      `${codeSpan(tests.name)} does not import ${codeSpan(solution.name)}. Add a line such as ${codeSpan(`from ${stemOf(solution.name)} import ...`)} at its top.`,
    );
  return {
    fileName: `${id}.md`,
    text: contentFile(fields, blocks),
    problems,
    describe({ line, message }) {
      const place = places.findLast(({ start }) => start <= line);
      return place
        ? `${codeSpan(place.name)}, line ${line - place.start + 1 + place.skipped}: ${message}`
        : message;
    },
  };
}
