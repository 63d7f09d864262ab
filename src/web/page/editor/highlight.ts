import { tagHighlighter, tags } from "@lezer/highlight";

/** One set of classes colours both the editor and the code in tasks and results. */
export const highlighter = tagHighlighter([
  { tag: [tags.keyword, tags.modifier], class: "keyword" },
  { tag: [tags.string, tags.escape], class: "string" },
  { tag: [tags.number, tags.bool, tags.null], class: "constant" },
  { tag: tags.comment, class: "comment" },
  { tag: [tags.definition(tags.className), tags.meta], class: "class-name" },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.propertyName),
      tags.function(tags.definition(tags.variableName)),
    ],
    class: "function-name",
  },
]);
