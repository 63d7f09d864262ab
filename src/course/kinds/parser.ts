import type { RootContent } from "mdast";
import type { FrontMatter } from "../front-matter.js";
import type { MarkdownFile } from "../markdown.js";
import type { Exercise, ExerciseBase } from "../model.js";

/** The fields that every exercise has, and that come from its front matter. */
type ExerciseHead = Omit<ExerciseBase, "statement" | "hints" | "explanation">;

export interface ExerciseSource {
  head: ExerciseHead;
  fields: FrontMatter;
  /** The Markdown after the title. */
  nodes: RootContent[];
  file: MarkdownFile;
}

/** A parser reports problems to `source.file`. It returns nothing if a part that it needs is missing. */
export type ExerciseParser<Parsed extends Exercise> = (source: ExerciseSource) => Parsed | undefined;
