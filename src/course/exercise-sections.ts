import type { Code, RootContent } from "mdast";
import { lineOf, type MarkdownFile, type Section } from "./markdown.js";
import type { Program } from "./model.js";
import { nameAdvice } from "./name-advice.js";

export const isCode = (node: RootContent): node is Code => node.type === "code";

export const programOf = (block: Code): Program => ({ code: block.value, line: lineOf(block) + 1 });

/** "Hint", "hints" and "Hints:" name the same section. */
export const sectionKey = (title: string): string => title.toLowerCase().replace(/s?:?$/, "");

/** The `##` sections of an exercise, by name. */
export class ExerciseSections<Name extends string> {
  readonly statement: string;
  readonly #sections = new Map<string, Section>();

  constructor(
    nodes: RootContent[],
    names: readonly Name[],
    private readonly file: MarkdownFile,
  ) {
    const { lead, sections } = file.split(nodes, 2);
    const allowed = ["Statement", "Hints", ...names];
    for (const section of sections) {
      const key = sectionKey(section.title);
      if (this.#sections.has(key)) {
        file.problem(section.line, `There is already a section \`## ${section.title}\`. Join the two.`);
      } else if (!allowed.some((name) => sectionKey(name) === key)) {
        const headings = allowed.map((name) => `## ${name}`);
        // Taking it for part of the statement would publish a solution under a misspelled heading.
        file.problem(
          section.line,
          `This kind of exercise has no section "${section.title}". ${nameAdvice(`## ${section.title}`, headings)} Headings inside the statement start with \`###\`, and a lesson needs \`kind: lesson\`.`,
        );
      }
      this.#sections.set(key, section);
    }
    this.statement = `${file.prose(lead)}\n\n${file.prose(this.get("Statement")?.nodes ?? [])}`.trim();
    if (this.statement === "")
      file.problem(1, "The statement is missing. Write it above the first `##` section.");
  }

  get(name: Name | "Statement" | "Hints"): Section | undefined {
    return this.#sections.get(sectionKey(name));
  }

  require(name: Name): Section | undefined {
    return this.get(name) ?? this.file.problem(1, `The section \`## ${name}\` is missing. Add it.`);
  }

  /** The one code block of a section or subsection. */
  block(section: Section | undefined): Code | undefined {
    if (!section) return undefined;
    const [block, extra] = section.nodes.filter(isCode);
    if (extra)
      this.file.problem(lineOf(extra), `"${section.title}" takes one code block. Join or remove this one.`);
    return (
      block ??
      this.file.problem(
        section.line,
        `"${section.title}" has no code. Put it between lines of three backticks.`,
      )
    );
  }

  program(section: Section | undefined): Program | undefined {
    const block = this.block(section);
    return block && programOf(block);
  }

  /** The `###` parts of a section. A code block before any of them is a part without a title. */
  parts(name: Name): Section[] {
    const { lead, sections } = this.file.split(this.get(name)?.nodes ?? [], 3);
    const untitled = lead.filter(isCode).map((block) => ({ title: "", line: lineOf(block), nodes: [block] }));
    return [...untitled, ...sections];
  }

  /** What every kind has. Each list item is a hint; so is each paragraph outside a list. */
  texts(): { statement: string; hints: string[] } {
    const hints = (this.get("Hints")?.nodes ?? []).flatMap((node) =>
      node.type === "list"
        ? node.children.map((item) => this.blocksAsProse(item.children))
        : [this.file.prose([node])],
    );
    return { statement: this.statement, hints };
  }

  /** For blocks inside a list item, whose source carries the item's indentation. */
  blocksAsProse(nodes: RootContent[]): string {
    return nodes
      .map((node) => {
        if (isCode(node)) return `\`\`\`${node.lang ?? ""}\n${node.value}\n\`\`\``;
        const indentation = " ".repeat((node.position?.start.column ?? 1) - 1);
        return this.file.prose([node]).replaceAll(`\n${indentation}`, "\n");
      })
      .join("\n");
  }
}
