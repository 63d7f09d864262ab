// The tests in test/web run on embedded Python. These take the editor's main paths through containers.
import { expect, it } from "vitest";
import { callEditor } from "../support/editor-api.js";
import { editorLink, STACK, useStudyRoom } from "../support/study-room.js";

const room = useStudyRoom({ editor: true });

const newLink = () => editorLink(room, room.newcomer(), "stack");
const submit = (link: string, code: string) =>
  callEditor(link, "submit", { exerciseId: "stack", code, version: 0 });

it("runs a program with its input", async () => {
  const request = { code: "print(input().upper())", lines: ["look"], seed: 1, evaluate: [] };
  expect(await callEditor(newLink(), "run", request)).toMatchObject({
    outcome: "finished",
    output: "look\nLOOK\n",
  });
});

it("passes a right answer", async () => {
  expect(await submit(newLink(), STACK)).toMatchObject({
    verdict: { verdict: "passed" },
    reward: { firstSolve: true },
  });
});

it("fails a wrong answer, and has its diagnosis a moment later", async () => {
  const link = newLink();
  const { attemptId, verdict } = await submit(link, STACK.replace("[-1]", "[0]"));
  expect(verdict).toMatchObject({ verdict: "failed", failure: { expected: "20", got: "30" }, diagnoses: [] });
  const { graded } = await callEditor(link, "feedback", { attemptId });
  expect(graded.verdict.diagnoses).toMatchObject([{ id: "wrong-constant", line: 12 }]);
});
