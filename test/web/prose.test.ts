import { expect, it } from "vitest";
import { toProse } from "../../src/web/prose.js";

it("keeps HTML as text, and only links that lead to the web", () => {
  const markdown =
    "<b>Hi</b> [a](javascript:alert(1)) [b](https://dunder.example) ![c](https://dunder.example/c.png)";
  const link = { tag: "a", href: "https://dunder.example", children: ["b"] };
  expect(toProse(markdown)).toEqual([
    { tag: "p", children: ["<b>", "Hi", "</b>", " ", "a", " ", link, " ", "c"] },
  ]);
});
