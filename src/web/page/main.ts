// This file stays small, so that the task is asked for while the editor's own code is still on its way.
import { Api } from "./api.js";
import { type Link, readLink } from "./link.js";
import type { Visit } from "./show-page.js";

function visit(link: Link): Visit {
  const api = new Api(link.secret);
  const opening = api.call("open", { target: link.target });
  // The page reports a failure once it has loaded.
  opening.catch(() => {});
  return { link, api, opening };
}

// Each address is a page of its own. Text that is not saved yet waits in the browser's storage.
addEventListener("hashchange", () => location.reload());
const link = readLink(location.hash);
const begun = link && visit(link);
void import("./show-page.js").then(({ showPage }) => showPage(begun));
