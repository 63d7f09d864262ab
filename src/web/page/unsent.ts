// Text that the bot has not confirmed stays in the browser, so that it outlives a reload or an ended link.
import type { Link } from "./link.js";

export interface Unsent {
  code: string;
  /** The version of the stored draft from which the text was made. */
  version: number;
  /** Earlier texts that may have reached the bot, although no answer came. */
  unanswered: string[];
}

/** Enough of the secret to recognise a link, and too little to use it. */
const linkMark = ({ secret }: Link): string => secret.slice(0, 8);
const targetKey = ({ target }: Link): string => `unsent/${target.kind}/${target.id}/`;

/** A browser may refuse storage, as some do in private mode or when it is full. */
function withStorage<T>(action: (storage: Storage) => T): T | undefined {
  try {
    return action(localStorage);
  } catch {
    return undefined;
  }
}

/** `owner` keeps apart the members who share a browser. */
export function unsentStore(link: Link, owner: string) {
  const key = targetKey(link) + owner;
  return {
    read: (): Unsent | undefined => withStorage((storage) => JSON.parse(storage.getItem(key) ?? "")),
    /** False if the browser refused. */
    write: (unsent: Unsent): boolean =>
      withStorage((storage) => {
        storage.setItem(key, JSON.stringify({ ...unsent, link: linkMark(link) }));
        return true;
      }) ?? false,
    clear: (): void => withStorage((storage) => storage.removeItem(key)),
  };
}

/** The text that was typed with this very link, for when the bot cannot say whose link it is. */
export function unsentWith(link: Link): string | undefined {
  return withStorage(
    (storage) =>
      Object.entries(storage)
        .filter(([key]) => key.startsWith(targetKey(link)))
        .map(([, value]) => JSON.parse(value))
        .find((unsent) => unsent.link === linkMark(link))?.code,
  );
}
