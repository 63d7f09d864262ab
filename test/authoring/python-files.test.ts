import { expect, test } from "vitest";
import { exerciseFromFiles } from "../../src/authoring/python-files.js";

const TASK = { title: "Jar", statement: "A jar.", starter: "" };

test.each([
  ["jar.py", "test_jar.py", "from jar import Jar", "jar"],
  ["jar.py", "test_jar.py", "from\u00a0jar\u00a0import\u00a0Jar", "jar"],
  ["example.py", "jar_test.py", "import unittest\nfrom sweets import (\n    Jar,\n)", "sweets"],
  ["my solution.py", "tests.py", "import pytest\nimport sweets as s\nJAR = s.Jar()", "sweets"],
  ["solution.py", "test_jar.py", "from math import pi\nfrom jar import *", "jar"],
  ["jar.py", "test_jar.py", "from unittest.mock import patch\nfrom src.jar import Jar", "src.jar"],
  ["jar.py", "test_jar.py", "from src.jar import *", "src.jar"],
  ["jar.py", "test_jar.py", "from src import jar\njar.Jar()", "src.jar"],
  ["answer.py", "tests.py", "import shop.sweets.jar\nshop.sweets.jar.Jar()", "shop.sweets.jar"],
  ["solution.py", "checks.py", "import runpy\nrunpy.run_path('greet.py')", "greet"],
])("with %s and %s, `%s` imports the solution as %s", (solutionName, testsName, imports, module) => {
  const solution = { name: solutionName, code: "class Jar:\n    pass" };
  const tests = { name: testsName, code: `${imports}\ndef test_it(): ...` };
  const { text, problems } = exerciseFromFiles("jar", TASK, solution, tests);
  expect([problems, /^module: (.*)$/m.exec(text)?.[1]]).toEqual([[], module]);
});
