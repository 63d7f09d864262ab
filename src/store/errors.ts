type Reason = keyof typeof MESSAGES;

/** An error that the operator can fix. The message is one plain sentence with the next step. */
export class StoreError extends Error {
  constructor(
    readonly reason: Reason,
    path: string,
    options?: ErrorOptions,
  ) {
    super(MESSAGES[reason](path), options);
  }
}

const MESSAGES = {
  unwritable: (path) => `Cannot write to ${path}: choose a folder that this user may write to.`,
  corrupt: (path) => `${path} is damaged or is not a database: restore a backup with "dunder restore".`,
  full: (path) => `The disk that holds ${path} is full: free some space.`,
  newer: (path) => `${path} is from a newer version of Dunder and was left as it is: update Dunder.`,
  "in-use": (path) => `Another Dunder is running on ${path}: stop it, or set another DUNDER_DATA_DIR.`,
  locked: (path) =>
    `Another program is writing to ${path}: close it. A database browser with unsaved changes is the usual cause.`,
  "not-a-backup": (path) =>
    `${path} is damaged or is not a backup of Dunder: choose another. Nothing was changed.`,
  "wrong-build": () =>
    `SQLite was not built for this version of Node.js (${process.version}): run "npm rebuild better-sqlite3" where Dunder is installed.`,
  missing: (path) => `There is no database at ${path}: set DUNDER_DATA_DIR to the bot's data folder.`,
  lost: (path) =>
    `${path} is missing or blank, but this folder has been used before: bring back a backup with "dunder restore", or start afresh with "dunder restore --empty".`,
  "not-copied": (path) =>
    `${path} could not be copied to the data folder: check its permissions and the free space. Nothing was changed.`,
  exists: (path) => `${path} already exists: choose another name.`,
} satisfies Record<string, (path: string) => string>;

const REASON_BY_CODE: [RegExp, Reason][] = [
  [/^(SQLITE_FULL|SQLITE_IOERR_(WRITE|SHMSIZE)|ENOSPC|EDQUOT)/, "full"],
  [/^SQLITE_BUSY/, "locked"],
  [/^ERR_DLOPEN_FAILED/, "wrong-build"],
  [/^SQLITE_(CORRUPT|NOTADB)/, "corrupt"],
  [/^(SQLITE_(CANTOPEN|READONLY|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST|EISDIR|ENOENT)/, "unwritable"],
];

function reasonOf(error: unknown): Reason | undefined {
  if (!(error instanceof Error) || error instanceof StoreError) return undefined;
  const { code } = error as NodeJS.ErrnoException;
  return REASON_BY_CODE.find(([pattern]) => pattern.test(code ?? ""))?.[1] ?? reasonOf(error.cause);
}

/** Runs `action`, and turns an error of the file or disk at `path` into a StoreError. */
export function withStoreErrors<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const reason = reasonOf(error);
    throw reason ? new StoreError(reason, path, { cause: error }) : error;
  }
}

/** A full or locked database must not stop a member from reading. Their next real write reports it. */
export function unlessStoreFails<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof StoreError) return undefined;
    throw error;
  }
}
