import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { z } from "zod";
import { decodeTextFile, NotTextError } from "../text-file.js";

/** The message names the file and what is wrong with it. */
export class TrackError extends Error {}

const PRACTICE = join("exercises", "practice");

const listingSchema = z.object({
  slug: z.string().regex(/^[a-z0-9]+(-[a-z0-9]+)*$/),
  name: z.string().optional(),
  difficulty: z.number().default(1),
  status: z.string().default("active"),
});

const trackSchema = z.object({
  language: z.string().default("Python"),
  exercises: z.object({ practice: z.array(listingSchema) }),
});

const names = z.array(z.string());

const metaSchema = z.object({
  authors: names.default([]),
  blurb: z.string().default(""),
  source: z.string().default(""),
  files: z.object({
    solution: z.tuple([z.string()]),
    example: z.tuple([z.string()]),
    test: names.min(1),
    editor: names.default([]),
  }),
});

export type Listing = z.infer<typeof listingSchema>;

export interface PracticeExercise extends Omit<z.infer<typeof metaSchema>, "files"> {
  module: string;
  stub: string;
  example: string;
  /** The test files, then their helpers. */
  tests: { name: string; code: string }[];
  /** The Markdown files of the statement, in reading order. */
  documents: string[];
  hints: string;
}

/** A checkout of Exercism's Python track. Every read may throw a `TrackError`. */
export class Track {
  readonly listings: Listing[];
  readonly licence: string | undefined;

  constructor(private readonly root: string) {
    if (!existsSync(join(root, PRACTICE))) throw new TrackError(`it has no folder ${PRACTICE}`);
    const { language, exercises } = this.#json("config.json", trackSchema);
    if (language.toLowerCase() !== "python") throw new TrackError(`its config.json is for ${language}`);
    this.listings = exercises.practice;
    this.licence = this.#optional("LICENSE");
  }

  /** Folders of exercises that the track does not offer. */
  unlisted(): string[] {
    return readdirSync(join(this.root, PRACTICE), { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !this.listings.some(({ slug }) => slug === entry.name))
      .map(({ name }) => name);
  }

  read(slug: string): PracticeExercise {
    const path = (name: string): string => join(PRACTICE, slug, name);
    const { files, ...meta } = this.#json(path(".meta/config.json"), metaSchema);
    const [[solution], [example]] = [files.solution, files.example];
    const file = (name: string) => ({ name: basename(name), code: this.#text(path(name)) });
    const listed = [...new Set([...files.test, ...files.editor])].filter((name) => name.endsWith(".py"));
    const tests = listed.map(file);
    // A helper module is not always listed.
    const isImported = (name: string): boolean =>
      /^\w+\.py$/.test(name) &&
      tests.some(({ code }) => new RegExp(`^\\s*(from|import) +${name.slice(0, -3)}\\b`, "m").test(code));
    const helpers = readdirSync(join(this.root, path("."))).filter(
      (name) => name !== solution && !listed.includes(name) && isImported(name),
    );
    return {
      ...meta,
      module: basename(solution, ".py"),
      stub: this.#text(path(solution)),
      example: this.#text(path(example)),
      tests: [...tests, ...helpers.map(file)],
      documents: [
        this.#optional(path(".docs/introduction.md")) ?? "",
        this.#text(path(".docs/instructions.md")),
        this.#optional(path(".docs/instructions.append.md")) ?? "",
      ],
      hints: this.#optional(path(".docs/hints.md")) ?? "",
    };
  }

  #optional(name: string): string | undefined {
    return existsSync(join(this.root, name)) ? this.#text(name) : undefined;
  }

  #text(name: string): string {
    try {
      const path = realpathSync(join(this.root, name));
      // What is read here is shown to members.
      if (relative(realpathSync(this.root), path).startsWith(`..${sep}`))
        throw new TrackError(`${name} lies outside the checkout`);
      return decodeTextFile(readFileSync(path)).text;
    } catch (error) {
      if (error instanceof NotTextError) throw new TrackError(`${name} ${error.message}`);
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      throw new TrackError(code === "ENOENT" ? `${name} is missing` : `${name} cannot be read (${code})`);
    }
  }

  #json<T>(name: string, schema: z.ZodType<T>): T {
    try {
      return schema.parse(JSON.parse(this.#text(name)));
    } catch (error) {
      if (error instanceof SyntaxError) throw new TrackError(`${name} is not valid JSON (${error.message})`);
      if (!(error instanceof z.ZodError)) throw error;
      const [issue] = error.issues;
      throw new TrackError(`${name} has no usable "${issue?.path.join(".")}" (${issue?.message})`);
    }
  }
}
