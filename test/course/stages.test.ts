import { expect, test } from "vitest";
import type { CodeExercise } from "../../src/course/model.js";
import { topLevelStatements } from "../../src/course/python-text.js";
import { referenceProblems } from "../../src/course/references.js";
import { joinStage, stagePart, stageStarter } from "../../src/course/stages.js";
import { kindsCourse } from "../support/kinds.js";

const stage = kindsCourse.exercise("zoo-two") as CodeExercise;
const ANIMAL = "class Animal:\n    legs = 4";
const LION = "class Lion(Animal):\n    pass";
const EARLIER = `import abc\nSEEN = []\n\n${ANIMAL}\n\n${LION}`;
const outline = (code: string) => topLevelStatements(code).map(({ name, text }) => name ?? text);

test("a statement keeps its decorators, comments, strings and continued lines", () => {
  const statements = [
    '# About A\n@first(\n1)\n@second\nclass A:\n    """Text\nclass B:\n"""\n\n# inside\n    x = ")"',
    "try:\n    pass\nexcept E:\n    pass",
    "total = 1 + \\\n2",
    "async def größe():\n    pass",
  ];
  const found = topLevelStatements(statements.join("\n"));
  expect(found.map(({ text }) => text)).toEqual(statements);
  expect(found.map(({ name }) => name)).toEqual(["A", undefined, undefined, "größe"]);
});

test("the form holds the member's own version of what the stage changes, and the starter", () => {
  expect(stageStarter(stage, EARLIER)).toBe(`${ANIMAL}\n\nclass Zebra:\n    pass`);
  expect(stageStarter({ ...stage, changes: [] }, EARLIER)).toBe("class Zebra:\n    pass");
  expect(stageStarter({ ...stage, changes: "all" }, EARLIER)).toBe(`${EARLIER}\n\nclass Zebra:\n    pass`);
});

test("a class that the member named differently is in the form, if a changed function uses it", () => {
  const game = { ...stage, changes: ["Game", "new_game"] };
  const room = "class Room:\n    pass";
  const code = (name: string) => `class ${name}:\n    hall = Room()\n\ndef new_game():\n    return ${name}()`;
  expect(outline(stageStarter(game, `${room}\n\n${code("Quest")}`))).toEqual(["Quest", "new_game", "Zebra"]);
  const usesRoom = code("Game").replace("return Game()", "return Game(Room())");
  expect(outline(stageStarter(game, `${room}\n\n${usesRoom}`))).toEqual(["Game", "new_game", "Zebra"]);
});

test("a changed class stays above its subclasses, and below the imports and the base that it needs", () => {
  const part =
    "class Base:\n    pass\n\nclass Animal(Base):\n    tails = 1\n\nimport enum\nclass Zebra:\n    pass";
  const whole = joinStage(stage, EARLIER, part);
  expect(outline(whole)).toEqual([
    "import abc",
    "import enum",
    "SEEN = []",
    "Base",
    "Animal",
    "Lion",
    "Zebra",
  ]);
  expect(whole).not.toContain("legs");
  expect(outline(stagePart(stage, EARLIER, whole))).toEqual(["import enum", "Base", "Animal", "Zebra"]);
  expect(joinStage(stage, EARLIER, stagePart(stage, EARLIER, whole))).toBe(whole);
});

test("a whole program is graded as it was sent", () => {
  const whole = `${EARLIER.replace("4", "2 + 2")}\n\n\n\nclass Zebra:\n    pass\n`;
  expect(joinStage(stage, EARLIER, whole)).toBe(whole);
});

test("an earlier statement that is sent again does not run twice", () => {
  expect(outline(joinStage(stage, EARLIER, "SEEN = []\nimport abc"))).toEqual(outline(EARLIER));
});

test("a class that extends its earlier self is added after it", () => {
  const whole = joinStage(stage, EARLIER, "class Animal(Animal):\n    tails = 1");
  expect(outline(whole).slice(2)).toEqual(["Animal", "Lion", "Animal"]);
});

test("`changes` must name something that the earlier stages define", () => {
  const [problem] = referenceProblems({ ...stage, changes: ["Animl"] }, kindsCourse);
  expect(problem?.message).toContain("Did you mean `Animal`?");
});
