"""What the bot asks for. src/sandbox/job.ts declares the same union, and describes its fields."""

from harness.light_typing import Literal, NotRequired, TypedDict


class CodeJob(TypedDict):
    code: str
    given: NotRequired[str]
    skipsSearch: NotRequired[bool]
    # src/sandbox/interpreter.ts adds these limits to every job.
    outputKept: int
    outputKill: int
    deadlineSeconds: int


class Interactive(TypedDict):
    seed: int
    evaluate: list[str]


class ProgramJob(CodeJob):
    kind: Literal["run", "slow-run", "draw-program", "trace-program"]
    stdin: NotRequired[str]
    interactive: NotRequired[Interactive]


class CheckFields(CodeJob):
    checks: list[list[str]]
    programChecks: NotRequired[list[int]]
    setup: str
    fakeTime: bool
    solutionNames: NotRequired[list[str]]


class CheckJob(CheckFields):
    kind: Literal["check", "slow-check"]


class OneCheckJob(CheckFields):
    kind: Literal["draw-check", "trace-check"]
    index: int


class Expected(TypedDict):
    kind: Literal["nothing", "shows", "raises"]
    text: NotRequired[str]
    type: NotRequired[str]
    message: NotRequired[str]


class Patch(TypedDict):
    node: int
    source: str
    where: Literal["instead", "before", "after"]


class Proposal(TypedDict):
    kind: str
    line: int
    patches: list[Patch]
    isAlwaysAMistake: bool
    mayHideFaults: bool
    mustFixAll: bool


class RepairJob(CheckFields):
    kind: Literal["repair"]
    expected: list[list[Expected]]
    solutions: list[str]
    proposals: list[Proposal]


class SuiteFields(CodeJob):
    module: str
    files: dict[str, str]
    fakeTime: bool


class SuiteJob(SuiteFields):
    kind: Literal["tests"]


class OneTestJob(SuiteFields):
    kind: Literal["trace-test"]
    name: str


class MemberTestsJob(CodeJob):
    kind: Literal["member-tests"]
    version: str
    module: str
    fakeTime: bool


class DesignJob(CodeJob):
    kind: Literal["design-notes"]
    task: str
    solution: str
    examples: list[str]


Job = DesignJob | ProgramJob | CheckJob | OneCheckJob | RepairJob | SuiteJob | OneTestJob | MemberTestsJob
