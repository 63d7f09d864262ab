import type { PageInLesson } from "../course/course.js";
import type { Page } from "../course/model.js";
import type { Picture } from "../diagram/painter.js";
import type { Grader } from "../grading/grader.js";
import type { Waiting } from "./types.js";

/** A `PageInLesson` is a copy, so the cache uses the lesson's own page, which lives until the content reloads. */
const keyOf = (page: PageInLesson): Page => page.lesson.pages[page.index] ?? page;

/** A page's picture is the same for everyone, so it is drawn once. */
export class PagePictures {
  readonly #drawings = new WeakMap<Page, Promise<Picture>>();
  readonly #pictures = new WeakMap<Page, Picture>();

  constructor(private readonly grader: Grader) {}

  /** Undefined until the picture has been drawn. */
  get(page: PageInLesson): Picture | undefined {
    return this.#pictures.get(keyOf(page));
  }

  async draw(page: PageInLesson, waiting?: Waiting): Promise<Picture> {
    const drawing = this.#drawings.get(keyOf(page)) ?? this.grader.draw({ code: page.code ?? "" }, waiting);
    this.#drawings.set(keyOf(page), drawing);
    try {
      const picture = await drawing;
      this.#pictures.set(keyOf(page), picture);
      return picture;
    } catch (error) {
      this.#drawings.delete(keyOf(page));
      throw error;
    }
  }
}
