// The web editor's page imports these, so this file imports nothing.

/** These stand in a call stack for the program's top level, and for the check that calls the member's code. */
export const MAIN_PROGRAM = "<module>";
export const CHECK = "<check>";
