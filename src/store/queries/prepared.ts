// Building a query costs several times as much as running it, so those that every interaction or every tick
// makes are built once, with placeholders.
import { type Placeholder, type SQL, sql } from "drizzle-orm";

/** Placeholders for the two columns that identify a member. */
export const MEMBER_KEY = { serverId: sql.placeholder("serverId"), userId: sql.placeholder("userId") };

export type Placeholders<T> = { [Key in keyof T]: Placeholder };

/** A write that is prepared once for each set of columns that it is given. */
export function preparedWrite<T extends object>(
  build: (values: Placeholders<T>) => {
    prepare(): { run(values: Record<string, unknown>): { changes: number } };
  },
): (values: T) => { changes: number } {
  const statements = new Map<string, ReturnType<ReturnType<typeof build>["prepare"]>>();
  return (values) => {
    const given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
    const names = Object.keys(given);
    const statement =
      statements.get(names.join()) ??
      build(
        Object.fromEntries(names.map((name) => [name, sql.placeholder(name)])) as Placeholders<T>,
      ).prepare();
    statements.set(names.join(), statement);
    return statement.run(given);
  };
}

/** Turns placeholders into the values of an update. Drizzle does not convert them, so none may be a boolean or JSON. */
export const asSql = (values: Record<string, Placeholder>): Record<string, SQL> =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, sql`${value}`]));
