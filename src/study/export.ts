import type { Member } from "../store/queries/scope.js";
import { isoDate } from "../time/days.js";

type TableRow = Record<string, unknown>;

/** The first two are at the top of the export. A reply token would let its holder post as the bot. */
const LEFT_OUT = ["serverId", "userId", "replyTo"];

/** A column's name says what its number is: `sentAt` is a time, and `day` or `remindedDay` is a date. */
function readable(column: string, value: unknown): unknown {
  if (typeof value !== "number") return value;
  if (column.endsWith("At")) return value === 0 ? null : new Date(value).toISOString();
  return column === "day" || column.endsWith("Day") ? isoDate(value) : value;
}

function rowText(row: TableRow): string {
  const entries = Object.entries(row)
    .filter(([column]) => !LEFT_OUT.includes(column))
    .map(([column, value]) => [column, readable(column, value)]);
  return JSON.stringify(Object.fromEntries(entries), null, 2).replaceAll("\n", "\n    ");
}

/** One JSON document in small pieces, so that a large export is never in memory as a whole. */
export function* exportText(
  { serverId, userId }: Member,
  now: number,
  tables: { name: string; rows: Iterable<TableRow> }[],
): Generator<string> {
  const header = { format: 1, exportedAt: new Date(now).toISOString(), serverId, userId };
  yield JSON.stringify(header, null, 2).replace(/\n\}$/, "");
  for (const { name, rows } of tables) {
    yield `,\n  ${JSON.stringify(name)}: [`;
    let count = 0;
    for (const row of rows) yield `${count++ > 0 ? "," : ""}\n    ${rowText(row)}`;
    yield count > 0 ? "\n  ]" : "]";
  }
  yield "\n}\n";
}
