import { and, eq, getTableColumns, lt, notInArray, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Db } from "./queries/scope.js";

type Values = Record<string, unknown>;
type Statement = { run(values: Values): unknown };
type Written = Record<string, SQL>;
export type Transaction = <T>(action: () => T) => T;

interface Layout<Key, Group> {
  /** The columns that name one row. For `save` they must be the primary key. */
  key: readonly Key[];
  /** The columns that the rows of one list share. With `[]`, the whole table is one list. */
  listBy?: readonly Group[];
  orderBy?: SQLiteColumn | SQL;
}

export const SERVER = ["serverId"] as const;
export const MEMBER = ["serverId", "userId"] as const;

export type MakeTable = ReturnType<typeof tableMaker>;

/**
 * Gives a table its simple reads and writes. A method reads only the columns of the layout from the object that
 * names a row or a list, so a whole row will do. Each write is a transaction, or a part of the one that is open.
 */
export function tableMaker(db: Db, inTransaction: Transaction) {
  return <
    Table extends SQLiteTable,
    Key extends keyof Table["$inferSelect"] & string,
    Group extends keyof Table["$inferSelect"] & string = Key,
  >(
    source: Table,
    layout: Layout<Key, Group>,
  ) => {
    type Row = Table["$inferSelect"];
    type NewRow = Table["$inferInsert"];
    const { key, listBy = key, orderBy = sql`rowid` }: Layout<string, string> = layout;
    const table: SQLiteTable = source;
    const columns = getTableColumns(table);
    const column = (name: string) => columns[name] as SQLiteColumn;
    const matching = (names: readonly string[]) =>
      and(...names.map((name) => eq(column(name), sql.placeholder(name))));
    const select = (names: readonly string[]) => db.select().from(table).where(matching(names));
    const one = select(key).prepare();
    const list = select(listBy).orderBy(orderBy).prepare();

    /** A write that is prepared once for each set of columns that it is given. Undefined values are left out. */
    function write(build: (written: Written) => { prepare(): Statement }) {
      const statements = new Map<string, Statement>();
      return (where: object, values: object = {}): void => {
        const given = Object.entries(values).filter(
          ([name, value]) => name in columns && value !== undefined,
        );
        const names = given.map(([name]) => name);
        const statement =
          statements.get(names.join()) ??
          build(
            Object.fromEntries(names.map((name) => [name, sql`${sql.placeholder(`new ${name}`)}`])),
          ).prepare();
        statements.set(names.join(), statement);
        // Drizzle would store null in a JSON column as the text "null", so the values are converted here.
        const stored = given.map(([name, value]) => [
          `new ${name}`,
          value === null ? null : column(name).mapToDriverValue(value),
        ]);
        inTransaction(() => statement.run({ ...where, ...Object.fromEntries(stored) }));
      };
    }

    const insert = (row: Written) => db.insert(table).values(row);
    const add = write(insert);
    const addIfNew = write((row) => insert(row).onConflictDoNothing());
    const save = write((row) => {
      const changes = Object.entries(row).filter(([name]) => !key.includes(name));
      return insert(row).onConflictDoUpdate({ target: key.map(column), set: Object.fromEntries(changes) });
    });
    const update = write((change) => db.update(table).set(change).where(matching(key)));
    const remove = write(() => db.delete(table).where(matching(key)));
    const trim = write(() => {
      const rowid = sql`rowid`;
      const newest = db.select({ rowid }).from(table).where(matching(listBy)).orderBy(sql`rowid desc`);
      return db
        .delete(table)
        .where(and(matching(listBy), notInArray(rowid, newest.limit(sql.placeholder("count")))));
    });

    return {
      get: (row: Pick<Row, Key>) => one.get(row) as Row | undefined,
      list: (shared: Pick<Row, Group>) => list.all(shared) as Row[],
      add: (row: NewRow) => add({}, row),
      addIfNew: (row: NewRow) => addIfNew({}, row),
      /** Adds the row, or changes the given columns of the one that has its key. */
      save: (row: NewRow) => save({}, row),
      update: (row: Pick<Row, Key>, change: Partial<Row>) => update(row, change),
      remove: (row: Pick<Row, Key>) => remove(row),
      /** Adds the row, and deletes all of its list except the `count` that were added last. */
      addAndKeep: (row: NewRow, count: number): void =>
        inTransaction(() => {
          add({}, row);
          trim({ ...row, count });
        }),
      removeBefore(name: keyof Row & `${string}At`, time: number): void {
        inTransaction(() =>
          db
            .delete(table)
            .where(lt(column(name), time))
            .run(),
        );
      },
    };
  };
}
