import { describe, expect, test } from "vitest";
import { NothingToDrawError } from "../../src/grading/read-diagram.js";
import { bundledExercise, exerciseChecking, graderOn } from "../support/grader.js";

const grader = graderOn();

async function drawn(code: string): Promise<string> {
  const { png, alt } = await grader.draw({ code });
  expect(png.toString("latin1", 1, 4)).toBe("PNG");
  expect(Math.max(png.readUInt32BE(16), png.readUInt32BE(20))).toBeLessThanOrEqual(2_000);
  expect(alt.length).toBeLessThanOrEqual(1_024);
  return alt;
}

const OWNER = "class Dog:\n    legs = 4\n    def __init__(self, tricks):\n        self.tricks = tricks\n";

describe("the picture shows", () => {
  test("one list in two instances as one shared box", async () => {
    const alt = await drawn(`${OWNER}a = Dog(['sit'])\nb = Dog(a.tricks)`);
    expect(alt).toContain("Dog 1: tricks is list 1. Dog 2: tricks is list 1.");
    expect(alt).toContain("list 1, shared: 0 is 'sit'.");
  });

  test("two equal lists as two boxes", async () => {
    const alt = await drawn(`${OWNER}a = Dog([])\nb = Dog([])`);
    expect(alt).toContain("list 1: empty. list 2: empty.");
  });

  test("two names for one object, and an attribute that shadows the class's", async () => {
    const alt = await drawn(`${OWNER}a = b = Dog(None)\na.legs = 3`);
    expect(alt).toContain("a is Dog 1, b is Dog 1. Dog 1: tricks is None, legs is 3 (shadows Dog.legs).");
    expect(alt).toContain("class Dog: legs is 4.");
  });

  test("a mutable default on the method that keeps it", async () => {
    const alt = await drawn(`${OWNER.replace("tricks)", "tricks=[])")}a = Dog()\nb = Dog()`);
    expect(alt).toContain("class Dog: legs is 4, __init__(tricks=…) is list 1. list 1, shared: empty.");
  });

  test("a part that sits on the class as shared, and a descriptor as the class's alone", async () => {
    const alt = await drawn(
      "class Cell: pass\nclass Rule:\n    def __get__(self, obj, cls): pass\n" +
        "class Torch:\n    spare = Cell()\n    size = Rule()\na = Torch()\nb = Torch()",
    );
    expect(alt).toContain("Torch 2: spare is Cell 1 (from its class). class Torch");
    expect(alt).toContain("Cell 1, shared");
  });

  test("an owner's parts, slots and parents", async () => {
    const alt = await drawn(
      "class Part:\n    __slots__ = ('size', 'unset')\nclass Wheel(Part):\n    pass\nclass Bike:\n    pass\n" +
        "bike = Bike()\nbike.front = Wheel()\nbike.front.size = 26",
    );
    expect(alt).toContain("Bike 1: front is Wheel 1.");
    expect(alt).toContain("Wheel 1: size is 26. class Wheel: its parent is class Part.");
  });

  test("a dataclass's defaults as no shadowing, and an enum's member by name", async () => {
    const alt = await drawn(
      "from dataclasses import dataclass\nfrom enum import Enum\nclass State(Enum):\n    OPEN = 1\n" +
        "@dataclass\nclass Task:\n    state: State = State.OPEN\ntask = Task()",
    );
    expect(alt).toBe(
      "Object diagram. Variables: task is Task 1. Task 1: state is State.OPEN. class Task: state (field).",
    );
  });

  test("the objects at the moment that a program raised", async () => {
    expect(await drawn("x = 1\n1 / 0\nx = 2")).toContain(
      "Stopped by ZeroDivisionError at line 2. Variables: x is 1.",
    );
  });

  test("the objects of a failed check: two stacks that share their class's list", async () => {
    const exercise = bundledExercise("stack");
    const code = exercise.wrongVersions[0]?.code ?? "";
    const { alt } = await grader.draw({
      code,
      check: { exercise, name: "Two stacks do not share one list" },
    });
    expect(alt).toContain(
      "Stack 1: _items is list 1 (from its class). Stack 2: _items is list 1 (from its class).",
    );
    expect(alt).toContain("list 1, shared: 0 is 7.");
  });

  test("a failed check as it was at the failing step", async () => {
    const exercise = exerciseChecking([">>> n = 1\n>>> n + 1\n5\n>>> n = 2"]);
    const { alt } = await grader.draw({ code: "pass", check: { exercise, name: "Rule 1" } });
    expect(alt).toBe("Object diagram. After >>> n + 1 Variables: n is 1.");
  });
});

describe("the picture stays bounded", () => {
  test("with a cycle", async () => {
    expect(await drawn("ring = []\nring.append(ring)")).toMatch(/list 1.*: 0 is list 1\./);
  });

  test.each([
    ["big = list(range(100_000))", "Left out: 99,993 rows."],
    ["chain = None\nfor _ in range(50_000):\n    chain = [chain]", "Left out: 1 object."],
    ["for n in range(500):\n    globals()[f'v{n}'] = n", "Left out: 491 variables."],
    ["grid = [[['x' * 999] * 99 for _ in range(9)] for _ in range(99)]", /Left out: \d+ objects, \d+ rows\./],
  ])("with %j, and says what it left out", async (code, note) => {
    expect(await drawn(code)).toMatch(note);
  });

  test("without running any code of a hostile object", async () => {
    const alt = await drawn(`
def hang(*args):
    while True:
        pass
class Meta(type):
    __repr__ = __eq__ = __iter__ = hang
    __hash__ = type.__hash__
class Nasty(list, metaclass=Meta):
    __repr__ = __str__ = __len__ = __iter__ = __eq__ = __bool__ = __getattribute__ = hang
    __dict__ = __class__ = property(hang)
class Text(str):
    __repr__ = __getitem__ = hang
nasty = Nasty([Text("calm"), 10 ** 9999])
Meta.__getattribute__ = hang`);
    expect(alt).toContain("Nasty 1: 0 is 'calm', 1 is <a huge int>.");
  });

  test("with names and values that look like Graphviz or XML", async () => {
    const alt = await drawn(String.raw`
box = type('<B>"&', (), {})()
for name in ['</TD>', '\\N', ']]>', '\0\n', '\ud800', '', '狗🐶']:
    setattr(box, name, '<IMG SRC="x"/>&amp;')`);
    expect(alt).toContain(`</TD> is '<IMG SRC="x"/>&amp;'`);
  });
});

test.each([
  ["class A\n    pass", /cannot read your code at line 1/],
  ["print(1)", /Keep an object in a variable/],
  ["1 / 0", /ZeroDivisionError/],
])("%j has nothing to draw, and is told why", async (code, reason) => {
  const error = await grader.draw({ code }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(NothingToDrawError);
  expect(error.message).toMatch(reason);
});

test("a class from a module that the program wrote is drawn like the program's own", async () => {
  const code = `with open("pets.py", "w") as file:
    file.write("class Cat: pass")
del file
import pets
tom = pets.Cat()
tom.name = "Tom"`;
  expect(await drawn(code)).toBe(
    "Object diagram. Variables: tom is Cat 1. Cat 1: name is 'Tom'. class Cat: no attributes.",
  );
});

test("such a class lists the methods that were written, and not those that `dataclass` made", async () => {
  const code = `with open("pets.py", "w") as file:
    file.write("""
from dataclasses import dataclass
@dataclass
class Dog:
    name: str
    def bark(self): pass
""")
del file
import pets
rex = pets.Dog("Rex")`;
  expect(await drawn(code)).toMatchInlineSnapshot(
    `"Object diagram. Variables: rex is Dog 1. Dog 1: name is 'Rex'. class Dog: name (field), bark()."`,
  );
});
