import { z } from "zod";
import type { Draft } from "../authoring/draft.js";
import type { Upload } from "../authoring/upload.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import { newId } from "./ids.js";

const KEPT_PER_MODERATOR = 20;

const formSchema = z.looseObject({
  title: z.string(),
  statement: z.string(),
  solution: z.string(),
  checks: z.string(),
  input: z.string().optional(),
});
/** `code` is set once the file has been downloaded. */
const sentFileSchema = z.object({
  name: z.string(),
  url: z.string(),
  size: z.number(),
  code: z.string().optional(),
});
const pythonFilesSchema = z.object({
  typed: z.object({ title: z.string(), statement: z.string(), starter: z.string() }).optional(),
  solution: sentFileSchema,
  tests: sentFileSchema,
});
const uploadSchema = z.looseObject({ fileName: z.string(), text: z.string() });
const setupSchema = z.object({ timezone: z.string(), time: z.string() });
const planSchema = z.object({ lessonIds: z.array(z.string()).nullable() });

/** The lessons of a term that awaits confirmation. */
type Plan = z.infer<typeof planSchema>;

/** What was typed into the set-up form. */
export type TypedSetup = z.infer<typeof setupSchema>;

/** A solution and its tests, and what was typed into the form that follows them. */
export type PythonFilesDraft = z.infer<typeof pythonFilesSchema>;

/** The forms and files that moderators sent most recently, under ids that are short enough for a button. */
export class ContentDrafts {
  readonly form = this.#reader<Draft>(formSchema);
  readonly upload = this.#reader<Upload>(uploadSchema);
  readonly pythonFiles = this.#reader(pythonFilesSchema);
  readonly setup = this.#reader(setupSchema);
  readonly plan = this.#reader(planSchema);

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  save(who: Member, content: Draft | Upload | PythonFilesDraft | TypedSetup | Plan): string {
    const draft = { ...keyOf(who), id: newId(), content, savedAt: this.clock.now() };
    this.store.writeFor(who, () => this.store.contentDrafts.addAndKeep(draft, KEPT_PER_MODERATOR));
    return draft.id;
  }

  #reader<T>(schema: z.ZodType<T>): (serverId: string, id: string) => T | undefined {
    return (serverId, id) => schema.safeParse(this.#content(serverId, id)).data;
  }

  #content(serverId: string, id: string): unknown {
    const draft = this.store.contentDrafts.get({ serverId, id });
    if (draft) return draft.content;
    // The buttons of version 1.0 name a saved program whose code is the draft as JSON.
    const program = this.store.programs.get({ serverId, id });
    try {
      return program && JSON.parse(program.code);
    } catch {
      return undefined;
    }
  }
}
