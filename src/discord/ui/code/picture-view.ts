import type { Picture } from "../../../diagram/painter.js";
import { type AttachedFile, card, MAX, type View } from "../message.js";
import { cut } from "../text.js";

const FILE_NAME = "objects.png";

/** Shows `pictureFile` inside an embed. */
export const PICTURE_IMAGE = { url: `attachment://${FILE_NAME}` };

export function pictureFile({ png, alt }: Picture): AttachedFile {
  return { name: FILE_NAME, attachment: png, description: cut(alt, MAX.altText) };
}

/** `moment` is Markdown that says at which point of the program the objects are shown. */
export function pictureView(picture: Picture, moment: string): View {
  return card({
    title: "🖼️ The objects",
    description: moment,
    image: PICTURE_IMAGE,
    footer: "Two arrows to one box mean two names for the same object.",
    files: [pictureFile(picture)],
  });
}
