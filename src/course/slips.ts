// The mistakes that the search in harness/repair names by the kind of change that repairs them.
// No sentence says what the line should be. Each form is the `kind` of a row in the search's table.

const slip = (title: string, wording: Record<string, string>) => ({ title, tier: "usage", wording });

/** These kinds are a mistake that a rule also knows. They take its id, and with it the page that teaches it. */
export const SAME_AS_RULE = new Map([
  ["missing-step/return", "missing-return"],
  ["missing-step/counter", "endless-loop"],
  ["missing-copy/loop", "changed-while-looping"],
  ["missing-copy/shared", "alias-not-copy"],
  ["misplaced-statement/every-round", "reset-each-time"],
]);

/** These kinds say little more than the place, so any rule that names a cause on that line says more. */
export const VAGUE_KINDS =
  /^(missing-\w+|wrong-definition|wrong-approach)\/|\/(other|block|extra|formula|unfinished|text|value)$/;

/** For each slip: the rules whose advice leads to the same repair. */
export const AGREEING_RULES = new Map<string, readonly string[]>([
  ["misplaced-statement", ["code-never-runs", "reset-each-time"]],
  ["wrong-condition", ["wrong-comparison", "name-says-otherwise"]],
  [
    "wrong-variable",
    ["wrong-object", "name-says-otherwise", "swapped-arguments", "stored-on-class", "undefined-name"],
  ],
  ["wrong-calculation", ["caret-for-power", "name-says-otherwise", "undefined-name"]],
  ["wrong-call", ["swapped-arguments", "wrong-argument-count"]],
  ["wrong-statement", ["result-not-used", "wrong-type", "undefined-name"]],
]);

const FOLLOW =
  "Follow the failing case by hand, and write down the values each time that it gets to line {line}.";

export const SLIPS = {
  "wrong-condition": slip("A condition that decides wrongly", {
    boundary:
      "The comparison on line {line} goes the wrong way. Think about what should happen when both sides are equal.",
    reversed:
      "The condition on line {line} gives the opposite of what is needed. Say it in words, and compare that with the task.",
    comparison:
      "The comparison on line {line} goes the wrong way. Think about what should happen when one side is smaller, equal or larger.",
    "too-wide":
      "The comparison on line {line} treats several numbers alike, but the task does not. Try it by hand with 0, 1 and 2.",
    chain:
      "Line {line} has two comparisons in a row, and Python reads `a in b == True` as `a in b and b == True`. One comparison already gives `True` or `False`.",
    identity:
      "The comparison on line {line} goes the wrong way. `is` asks for the very same object, and `==` for an equal value.",
    membership:
      "The comparison on line {line} goes the wrong way. `==` and `!=` compare with one whole value, and `in` looks among its items.",
    empty:
      "The test for empty on line {line} goes the wrong way. An empty list and an empty tuple are not equal to each other.",
    falsy:
      "The condition on line {line} goes the wrong way. It treats `0` and empty values in the same way as `None`.",
    "and-or":
      "The condition on line {line} joins its parts wrongly. Ask whether all of them must be true, or only one.",
    order:
      "The condition on line {line} tests its parts in the wrong order. Python goes from left to right, and stops once it knows the answer.",
    "extra-part": "The condition on line {line} goes the wrong way. One of its parts does not belong there.",
    "missing-part":
      "The condition on line {line} goes the wrong way. It leaves out one case that the task describes.",
    needless:
      "The condition on line {line} skips work that has to be done. Ask whether the task needs this test.",
    other: "The condition on line {line} goes the wrong way. Compare what it tests with what the task says.",
  }),
  "wrong-calculation": slip("A calculation that gives the wrong value", {
    operator:
      "The calculation on line {line} gives the wrong value. Check each of its operators against the task.",
    sign: "The calculation on line {line} gives the wrong value. Check its minus sign.",
    order: "Line {line} has two values the wrong way round. Check which one belongs on each side.",
    grouping:
      "The calculation on line {line} is done in the wrong order. Python works out brackets first, then `*` and `/`, and then `+` and `-`.",
    "extra-part":
      "The calculation on line {line} gives the wrong value. One part of it does not belong there.",
    "missing-part":
      "The calculation on line {line} leaves something out. Ask which values the result depends on.",
    adds: "Line {line} uses the old value to make the new one. Ask whether the old value should still count.",
    replaces: "Line {line} throws the old value away. Ask whether the old value should still count.",
    unfinished:
      "The value on line {line} is not yet the one that is needed. One more thing has to be done to it.",
    limit:
      "Line {line} gives a value that is out of range. Look in the task for a highest or a lowest value.",
    formula: "Line {line} works out the wrong value. Work this case out by hand from the task, and compare.",
  }),
  "off-by-one": slip("Off by one", {
    value: "A value on line {line} is off by one. Work a small case out by hand, and compare.",
    position:
      "A position on line {line} is off by one. Positions start at 0, and a slice stops before its end.",
    range:
      "The counting on line {line} is off by one. Write down the first and the last number that it gives.",
  }),
  "wrong-constant": slip("A wrong number or text", {
    number: "A number on line {line} is not the right one. Check what each number there stands for.",
    text: "The text on line {line} is not what the task asks for. Compare the two, with every space and capital.",
    end: "Line {line} takes an item from the wrong end. Ask which one was added first, and which one last.",
    fixed:
      "Line {line} always uses the same number, but the right number can change. Ask what it depends on.",
    truth: "Line {line} has `True` and `False` mixed up. Ask what the answer should be when this line runs.",
    value: "The fixed value on line {line} is not the right one. Check both the value and its type.",
  }),
  "wrong-variable": slip("The wrong variable or attribute", {
    variable:
      "Line {line} uses `{name}` where another name is needed. Ask what `{name}` holds at that moment.",
    unknown:
      "Line {line} uses `{name}`, but nothing in `{scope}` gives it a first value. Either you meant another of your variables, or this one needs a value first.",
    holder:
      "Line {line} looks for `{name}` in the wrong place. Ask whether it belongs to one object or to the whole class.",
  }),
  "wrong-item": slip("An item, its position or its parts mixed up", {
    "compared-whole":
      "Line {line} compares whole items, so their first parts decide. Ask which part of each item should decide.",
    whole:
      "Line {line} uses a whole value where only one part of it is needed. Write down what each name there holds.",
    part: "Line {line} takes one part of a value where the whole value is needed. Write down what each name there holds.",
    item: "`{name}` on line {line} is an item, but a position is needed there. Look at what the loop gives to `{name}`.",
    position:
      "`{name}` on line {line} is a position, but an item is needed there. Look at what the loop gives to `{name}`.",
    "loop-over-items":
      "The loop on line {line} gives the items of `{name}`, but its variable is needed as a position. Write down what it gives.",
    "loop-over-positions":
      "The loop on line {line} gives positions, but its variable is needed as an item. Write down what it gives.",
    length: "Line {line} uses the collection `{name}` where a number is needed. Ask which number you mean.",
    joined:
      "Line {line} adds one item to a collection with `+`. That operator joins two collections, so it cannot add an item as it is.",
    one: "Line {line} takes one item where several are needed. One number in square brackets is a position, not a count.",
    set: "Line {line} makes a set, and a set does not keep its items in order. The task needs their order.",
    "first-equal":
      "`remove` on line {line} always takes out the first item that is equal to its argument. Ask which of the equal items has to stay.",
  }),
  "wrong-call": slip("A call that does not do what is needed", {
    function:
      "`{name}` on line {line} does not do what is needed here. Look for a similar function or method.",
    arguments:
      "The call of `{name}` on line {line} does not get the right arguments. Check what each one means to it.",
    order:
      "The call of `{name}` on line {line} gets its arguments in the wrong order. They are matched by position.",
    sorting:
      "Line {line} sorts in the wrong direction. Python puts the smallest first unless you tell it otherwise.",
    needless: "`{name}` on line {line} changes a value that was right. Ask whether the task needs this call.",
  }),
  "missing-copy": slip("One collection where two are needed", {
    shared:
      "Line {line} passes on `{name}` itself, so a change in one place shows in the other. Each needs its own.",
    loop: "The loop on line {line} goes through `{name}` while it changes, and so skips items. Keep the two apart.",
    "in-place":
      "Line {line} changes a collection in place, and other code still uses it. Make a new one there.",
  }),
  "misplaced-statement": slip("A line in the wrong place", {
    "too-deep":
      "Line {line} is inside a block where it does not belong. Ask when it should run, and check its indentation.",
    "too-shallow":
      "Line {line} is outside the block where it belongs. Ask when it should run, and check its indentation.",
    "every-round": "Line {line} runs again in every round of the loop. Ask how often it should run.",
    "gives-up":
      "Line {line} ends the loop at the first item that does not fit. That answer is known only after all the items.",
    "too-early": "Line {line} runs too early. Look at the lines below it, and ask which must come first.",
    "too-late": "Line {line} runs too late. Look at the lines above it, and ask which must come first.",
    "late-test":
      "The test on line {line} is never reached in the case that it is meant for. Follow that case through the lines above it.",
    elif: "The test on line {line} is skipped whenever the one before it is true. Ask whether both can apply at once.",
    "no-else":
      "Line {line} also runs when the `if` above it is true. Ask whether only one of them should run.",
    branches:
      "The test on line {line} catches a case that a later branch is meant for. Only the first true branch runs.",
  }),
  "missing-step": slip("A missing step", {
    statement:
      "A step is missing in `{scope}`, just before line {line}. Go through the task, and find the line for each thing that it asks.",
    "statement-after":
      "A step is missing in `{scope}`, after line {line}. Go through the task, and find the line for each thing that it asks.",
    beside:
      "`{scope}` forgets to change something, near line {line}. Look at each attribute and variable, and ask whether it should be different afterwards.",
    "in-class":
      "The class `{scope}` is missing a value or a field, near line {line}. Compare it with what the task lists.",
    method:
      "The class `{scope}` on line {line} is missing a method that the checks need. Compare it with what the task asks for.",
    case: "`{scope}` needs to treat this case separately, near line {line}. Look in the task for a rule that your code does not test.",
    raise:
      "Line {line} handles a case that the task does not allow, but it raises no exception. Printing or returning does not tell the caller about an error.",
    "raise-after":
      "`{scope}` can get past line {line} and end without raising an exception. Look in the task for what should happen then.",
    refusal:
      "`{scope}` accepts a call that it should refuse, and goes on to line {line}. List the errors that the task names, and find your test for each one.",
    empty:
      "`{scope}` does not handle an empty value, from line {line} on. Ask what the answer should be when there is nothing in it.",
    zero: "`{scope}` does not handle the case that `{name}` is 0, from line {line} on. Ask what the answer should be then.",
    condition: "Line {line} runs in a case where it should not. Look in the task for when it applies.",
    else: "Nothing happens when the condition on line {line} is false. Look in the task for what should happen then.",
    return:
      "`{scope}` can get past line {line} without returning its answer. Ask what it should give back then.",
    unused: "Line {line} works out a value, and nothing keeps it. Ask where that value should go.",
    stop: "The code goes on after line {line}, although its work is done. Ask what should happen next.",
    counter:
      "The loop on line {line} never changes what its condition tests. Ask what should be different after each round.",
    "clean-up":
      "If line {line} raises an exception, the lines after it are skipped. One of them has to run in any case.",
  }),
  "wrong-statement": slip("A line that does the wrong thing", {
    extra: "Line {line} makes the result wrong. Ask whether the task needs it here.",
    compares:
      "Line {line} compares with `==`, and nothing uses the answer. It takes a single `=` to store a value.",
    swap: "Line {line} overwrites a value that the next line still needs. To swap two values, the old one has to be kept first.",
    jump: "Line {line} leaves or continues the loop in the wrong way. `continue` ends one round, `break` the loop, and `return` the function.",
    "returned-error":
      "Line {line} returns an exception as if it were an answer. An exception has to be raised.",
    exception:
      "Line {line} names the wrong exception, or gives it the wrong values. Compare it with the task.",
    once: "The block on line {line} runs once at most. Ask whether once is always enough.",
    loop: "The loop on line {line} does not go through the right items in the right order. Write down what it gives.",
    pattern:
      "The pattern on line {line} does not match the right values. Try it by hand on the failing case.",
    block:
      "The mistake is somewhere in the block that starts on line {line}. Follow that block by hand with the failing case.",
    other: "Line {line} does not do what the task asks. Follow it by hand with the failing case.",
  }),
  "wrong-definition": slip("A wrong heading of a class or function", {
    decorator:
      "`{scope}` on line {line} does not have the right decorator. Check how the task says that it is used.",
    parents:
      "`{scope}` on line {line} does not have the right parents in the right order. Compare them with the task.",
    default: "A default value of `{scope}` on line {line} is missing or wrong. Compare it with the task.",
  }),
  "wrong-approach": slip("A function that needs more work", {
    unwritten: "`{scope}` does nothing yet on line {line}. It still needs the code that the task asks for.",
    ignored:
      "`{scope}` never uses its parameter `{name}`. Ask what the task wants done with it, and look near line {line}.",
    suspect: `Every check that fails runs \`{scope}\`, but I could not tell which line is wrong. ${FOLLOW}`,
    function: `The mistake seems to be inside \`{scope}\`, but I could not tell on which line. ${FOLLOW}`,
    helpers: `The mistake seems to be inside \`{scope}\` or a function that it calls, but I could not tell on which line. ${FOLLOW}`,
  }),
};
