import type { Database, Statement } from "better-sqlite3";

/** More than Dunder has queries. Only those with a list of values come in many forms. */
const MOST_STATEMENTS = 500;

/**
 * Makes `sqlite.prepare` compile each query once, which drizzle would do every time it runs one. Statements are
 * then shared, so nobody may iterate over one, bind values to it, or change how it returns rows. Drizzle does
 * the last of these, but in the same way for every use of a query.
 */
export function reuseStatements(sqlite: Database): void {
  const compile = sqlite.prepare.bind(sqlite);
  const statements = new Map<string, Statement>();
  sqlite.prepare = ((source: string): Statement => {
    const known = statements.get(source);
    if (known) return known;
    if (statements.size >= MOST_STATEMENTS) statements.clear();
    // SQLite compiles a statement again whenever a bare parameter for its limit is bound. The plus prevents that.
    const statement = compile(source.replaceAll(" limit ?", " limit +?"));
    statements.set(source, statement);
    return statement;
  }) as Database["prepare"];
}
