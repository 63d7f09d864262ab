import { randomBytes } from "node:crypto";

/** It cannot be guessed, and is short enough for a button. */
export const newId = (): string => randomBytes(8).toString("hex");
