import { describe, expect, it } from "vitest";
import { fieldOf, idsOf, press, resultOf, STACK, submit, useStudyRoom } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom();

const PEEKS_AT_THE_BOTTOM = STACK.replace("[-1]", "[0]");

describe("a slip of logic", () => {
  it("gets its verdict first, and then a diagnosis that is stored with the attempt", async () => {
    const ada = room.newcomer();
    const form = await ada.command("submit", { exercise: "stack" }).modal();
    const sent = ada.submit(form, { code0: PEEKS_AT_THE_BOTTOM });
    expect(wholeText(await resultOf(sent))).toMatchInlineSnapshot(`
      "❌ Stack: 6 of 7 checks passed
      **Peeking leaves the top item in place**
      \`peek\` returned the value that failed the check. See line 12.
      I ran
      \`\`\`python
      >>> stack = Stack()
      >>> stack.push(30)
      >>> stack.push(10)
      >>> stack.push(20)
      >>> stack.peek()
      \`\`\`
      **Expected** \`20\`
      **Got** \`30\`
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
    const diagnosed = await sent.reply(/💡 Look at/);
    expect(fieldOf(diagnosed, "Look at line 12")).toMatchInlineSnapshot(`
      "\`\`\`python
      return self._items[0]
      \`\`\`
      This line takes an item from the wrong end. Ask which one was added first, and which one last."
    `);
    expect(room.bot.study.submissions.attempt(idsOf(ada), sent.id)?.diagnoses).toEqual(["wrong-constant"]);

    const step = await press(ada, diagnosed, "Step through");
    expect(wholeText(step)).toMatchInlineSnapshot(`
      "👣 Step 11 of 12
      In the check **Peeking leaves the top item in place**
      \`\`\`python
       9     return self._items.pop()
      10
      11 def peek(self):
      👉     return self._items[0]
      13
      14 def is_empty(self):
      15     return not self._items
      \`\`\`
      **Line 12** has run, and \`Stack.peek\` returns \`30\`.
      What changed
      Nothing.
      Call stack
      \`\`\`
      the check
      └ Stack.peek, line 12
      \`\`\`
      [Back] [Next]
      [Draw objects]
      [Jump to a step]"
    `);
  });

  it("opens Step through at the diagnosed line, when another function handed the value on", async () => {
    const ada = room.newcomer();
    const form = await ada.command("submit", { exercise: "stack" }).modal();
    const code = `${STACK.replace("self._items[-1]", "self._top()")}
    def _top(self):
        return self._items[0]`;
    const diagnosed = await ada.submit(form, { code0: code }).reply(/💡 Look at/);
    const step = await press(ada, diagnosed, "Step through");
    expect(/👉\s*(.*)/.exec(step.text)?.[1]).toBe("return self._items[0]");
  });

  it("is followed by the offer of a hint after three failures in a row", async () => {
    const ada = room.newcomer();
    const fail = () => submit(ada, "stack", "class Stack(");
    const [first, second, third] = [await fail(), await fail(), await fail()];
    expect([first, second, third].map(({ content }) => content)).toEqual(["", "", "Stuck? A hint may help."]);
    expect(wholeText(await press(ada, third, "Hint"))).toMatchInlineSnapshot(`
      "Stack
      💡 Hint 1 of 3
      Make the empty list in \`__init__\`, so that each stack gets its own.
      Hints are free.
      [Open the form] [Next hint]"
    `);
  });
});
