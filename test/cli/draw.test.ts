import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dunder, folderWith } from "../support/dunder.js";

test("writes the picture and prints it in words", async () => {
  const cwd = folderWith({ "two.py": "a = [1]\nb = a" });
  const { status, stdout } = await dunder(["draw", "two.py", "--out", "two.png"], { cwd });
  expect(stdout).toBe("Object diagram. Variables: a is list 1, b is list 1. list 1, shared: 0 is 1.\n");
  expect(readFileSync(join(cwd, "two.png")).toString("latin1", 1, 4)).toBe("PNG");
  expect(status).toBe(0);
});

test("a program that does not compile exits with 1 and leaves no file", async () => {
  const cwd = folderWith();
  const { status, stderr } = await dunder(["draw", "-", "--out", "none.png"], { cwd, input: "x = (" });
  expect(stderr).toContain("Python cannot read your code at line 1.");
  expect(existsSync(join(cwd, "none.png"))).toBe(false);
  expect(status).toBe(1);
});

test("does not write the picture over the program", async () => {
  const cwd = folderWith({ "one.py": "a = [1]" });
  const { status, stderr } = await dunder(["draw", "one.py", "--out", "./one.py"], { cwd });
  expect(stderr).toBe("The picture would replace one.py. Give --out another name, such as objects.png.\n");
  expect(readFileSync(join(cwd, "one.py"), "utf8")).toBe("a = [1]");
  expect(status).toBe(2);
});
