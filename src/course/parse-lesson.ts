import type { RootContent } from "mdast";
import { NOTE_IDS } from "./design-notes.js";
import { fenceOption, isPython, lineOf, type MarkdownFile, type Section } from "./markdown.js";
import type { Page } from "./model.js";
import { LONGEST_PAGE_ID, readPageOptions } from "./page-options.js";
import { slugOf } from "./slug.js";

export function parsePages(nodes: RootContent[], file: MarkdownFile): Page[] {
  const { lead, sections } = file.split(nodes, 2);
  if (sections.length === 0)
    file.problem(1, "A lesson needs at least one page. Start each with a `## Heading`.");
  else if (lead[0] && file.prose(lead) !== "") {
    file.problem(lineOf(lead[0]), "This text belongs to no page. Move it under a `## Heading`.");
  }
  const pages = sections.map((section, index) => parsePage(section, index, file));
  const seen = new Set<string>();
  for (const page of pages) {
    if (seen.has(page.id))
      file.problem(
        page.line,
        `An earlier page has this heading, or the id \`${page.id}\`. Reword one of them.`,
      );
    seen.add(page.id);
  }
  return pages;
}

function parsePage({ title, line, nodes }: Section, index: number, file: MarkdownFile): Page {
  const options = readPageOptions(nodes, file);
  if (options.deepDive && index === 0)
    file.problem(line, "A lesson cannot start with a deep dive. Put an ordinary page first.");
  const id = options.id ?? (slugOf(title, LONGEST_PAGE_ID) || `part-${index + 1}`);
  const page = { id, title, file: file.name, line };
  if (title === "" || nodes.length === 0)
    file.problem(line, "A page needs a heading and something under it.");
  const [program, ...others] = nodes.filter(isPython);
  for (const other of others) {
    file.problem(lineOf(other), "A page has one Python program. Give this one a `## Heading` of its own.");
  }
  const at = program ? nodes.indexOf(program) : nodes.length;
  const output = nodes.filter((node) => node.type === "code").find((node) => node.lang === "output");
  if (output && nodes[at + 1] !== output) {
    file.problem(lineOf(output), "An `output` block must come straight after its `python` block.");
  }
  return {
    ...page,
    before: file.prose(nodes.slice(0, at)),
    code: program?.value,
    output: output?.value,
    looseOutput: output !== undefined && fenceOption(output, "loose") !== undefined,
    after: file.prose(nodes.slice(at + (output ? 2 : 1))),
    draw: program !== undefined && fenceOption(program, "draw") !== undefined,
    teaches: program
      ? file.mistakeIds(lineOf(program), fenceOption(program, "teaches")?.split(",") ?? [], NOTE_IDS)
      : [],
    deepDive: options.deepDive,
    questionId: options.question,
    offeredLessonId: options.offers,
  };
}
