import type { EditorTarget } from "../../study/editor-links.js";

export interface Link {
  target: EditorTarget;
  secret: string;
}

/** Reads the fragment that `EditorLinks.linkTo` wrote. */
export function readLink(fragment: string): Link | undefined {
  const [, kind, id = "", secret = ""] = /^#(exercise|page|program)\/([^/]+)\/(\w+)$/.exec(fragment) ?? [];
  try {
    return kind
      ? { target: { kind: kind as EditorTarget["kind"], id: decodeURIComponent(id) }, secret }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The same link, leading to another exercise. */
export const exerciseAddress = ({ secret }: Link, id: string): string =>
  `#exercise/${encodeURIComponent(id)}/${secret}`;
