import { closest, distance } from "fastest-levenshtein";
import type { RootContent } from "mdast";
import { ID_PATTERN, LONGEST_ID } from "./front-matter.js";
import { lineOf, type MarkdownFile } from "./markdown.js";
import { nameAdvice } from "./name-advice.js";

/** A button's custom id holds a lesson's id and a page's, and Discord takes 100 characters. */
export const LONGEST_PAGE_ID = 40;

const LONGEST_VALUE = { id: LONGEST_PAGE_ID, question: LONGEST_ID, offers: LONGEST_ID };
const OPTION_NAMES = [...Object.keys(LONGEST_VALUE), "deep-dive"];

export interface PageOptions {
  id?: string;
  question?: string;
  offers?: string;
  deepDive: boolean;
}

const takesId = (name: string): name is keyof typeof LONGEST_VALUE => Object.hasOwn(LONGEST_VALUE, name);

function looksLikeOption(word: string): boolean {
  const [name = "", value] = word.split("=");
  if (value === undefined) return /^deep.?dive$/i.test(name);
  return distance(name, closest(name, OPTION_NAMES)) <= 2;
}

/** The words of a comment such as `<!-- page id=old-heading deep-dive -->`. */
function optionWords(node: RootContent): string[] {
  const [, text = ""] = (node.type === "html" && /^<!--\s*page\s(.*?)-->/s.exec(node.value)) || [];
  const words = text.split(/[\s,]+/).filter(Boolean);
  // An ordinary remark, such as "page needs a picture", is no list of options.
  return words.some(looksLikeOption) ? words : [];
}

export function readPageOptions(nodes: RootContent[], file: MarkdownFile): PageOptions {
  const options: PageOptions = { deepDive: false };
  for (const node of nodes) {
    for (const word of optionWords(node)) {
      const [name = "", value = ""] = word.split("=");
      if (word === "deep-dive") {
        options.deepDive = true;
      } else if (!takesId(name)) {
        file.problem(lineOf(node), `A page has no option \`${word}\`. ${nameAdvice(name, OPTION_NAMES)}`);
      } else if (ID_PATTERN.test(value) && value.length <= LONGEST_VALUE[name]) {
        options[name] = value;
      } else {
        file.problem(
          lineOf(node),
          `After \`${name}=\` comes an id: lowercase letters and digits joined by hyphens, ${LONGEST_VALUE[name]} characters at most.`,
        );
      }
    }
  }
  // Anything else on the comment's line would make Markdown read the whole line as HTML, and hide it.
  for (const node of nodes.filter((each) => each.type === "html")) {
    if (optionWords(node).length > 0 && !node.value.trimEnd().endsWith("-->"))
      file.problem(lineOf(node), "Put the page's options on a line of their own.");
  }
  return options;
}
