// Times are milliseconds since 1970. A "day" is a calendar date, counted in days since 1970-01-01.

export * from "./schema/code-tables.js";
export * from "./schema/help-tables.js";
export { members } from "./schema/members.js";
export * from "./schema/progress-tables.js";
export * from "./schema/server-tables.js";
