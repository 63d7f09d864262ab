import { render } from "lit";
import type { ResponseOf } from "../routes.js";
import { type Api, ApiError, messageOf } from "./api.js";
import type { Link } from "./link.js";
import { unsentWith } from "./unsent.js";
import { closedView, NEW_LINK } from "./views/closed.js";
import { layout } from "./views/layout.js";
import { Workspace } from "./workspace.js";

/** With less height than this, a phone's keyboard is open or the phone lies on its side. */
const SHORT_SCREEN_PX = 560;

/** Safari lays its keyboard over the page, so the page takes the size and place of what is still visible. */
function followKeyboard(): void {
  const { visualViewport: visible } = window;
  if (!visible) return;
  const fit = (): void => {
    // Zooming in shrinks the visible part too, and must leave the layout alone.
    if (visible.scale > 1.01) return;
    document.body.style.height = `${visible.height}px`;
    document.body.style.top = `${visible.offsetTop}px`;
    document.body.classList.toggle("short", visible.height < SHORT_SCREEN_PX);
  };
  visible.addEventListener("resize", fit);
  visible.addEventListener("scroll", fit);
  fit();
}

function listen(workspace: Workspace): void {
  const { draft, editor, opened } = workspace;
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || workspace.dialog) return;
    event.preventDefault();
    if (!event.shiftKey && opened.canRun) void workspace.run();
    else if (event.shiftKey && opened.exercise) void workspace.submit();
  });
  addEventListener("online", () => draft.saveNow());
  addEventListener("focus", () => workspace.refreshDraft());
  document.addEventListener("visibilitychange", () =>
    document.hidden ? draft.saveNow() : workspace.refreshDraft(),
  );
  addEventListener("beforeunload", (event) => !draft.isSaved && !draft.isBackedUp && event.preventDefault());
  visualViewport?.addEventListener(
    "resize",
    () => editor.view.hasFocus && editor.view.dispatch({ scrollIntoView: true }),
  );
}

export interface Visit {
  link: Link;
  api: Api;
  opening: Promise<ResponseOf<"open">>;
}

/** There is no visit if the address holds no link. */
export async function showPage(visit: Visit | undefined): Promise<void> {
  followKeyboard();
  if (!visit) return void render(closedView("Open the editor from Discord", NEW_LINK), document.body);
  const { link, api, opening } = visit;
  try {
    const opened = await opening;
    document.title = `${opened.title} · Dunder`;
    const workspace: Workspace = new Workspace(api, link, opened, () =>
      render(layout(workspace), document.body),
    );
    workspace.redraw();
    listen(workspace);
    if (matchMedia("(pointer: fine)").matches) workspace.editor.view.focus();
    await workspace.resumeRun();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const view = api.hasEnded
      ? closedView("This link has expired", NEW_LINK, { unsent: unsentWith(link) })
      : closedView("The editor could not open", messageOf(error), {
          unsent: unsentWith(link),
          canRetry: true,
        });
    render(view, document.body);
  }
}
