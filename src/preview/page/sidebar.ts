import { html, nothing } from "lit";
import { ICONS } from "./icons.js";
import { avatarOf, colourOf } from "./people.js";
import type { Session } from "./session.js";
import { formatDay, formatTimestamp } from "./time.js";

/** All threads are in the menu of threads. */
const LISTED_THREADS = 2;

/** The channels, the people and the clock. On a phone it is the top of the page. */
export function sidebar(session: Session): unknown {
  const { channels, people, me, sandbox } = session.state;
  const recent = channels.filter(({ kind }) => kind === "thread").slice(-LISTED_THREADS);
  const listed = channels.filter(
    (one) => one.kind !== "thread" || recent.includes(one) || one === session.channel,
  );
  const nextDay = async () => {
    if (await session.act({ kind: "next-day" })) session.tell("A new day has begun.", "good");
  };
  return html`<header class="sidebar">
    <h1 class="brand"><img src="icon.svg" alt="" /><span>Dunder <small>preview</small></span></h1>
    <nav class="channels" aria-label="Channels">
      ${listed.map(
        (
          channel,
        ) => html`<button class="entry ${channel.kind}" aria-current=${channel === session.channel} @click=${() => session.open(channel.id)}>
          ${ICONS[channel.kind]}<span>${channel.kind === "dm" ? "DMs" : channel.name}</span>
          ${session.hasUnread(channel) ? html`<i class="unread" title="New messages"></i>` : nothing}
        </button>`,
      )}
    </nav>
    ${threadMenu(session)}
    <div class="people" role="group" aria-label="You are">
      ${people
        .filter(({ role }) => role === "member" || role === "moderator")
        .map(
          (person) => html`<button
            class="entry"
            aria-label="${person.name}, ${person.role}"
            title="${person.name}, ${person.role}"
            aria-pressed=${person.id === me.id}
            style="--colour: ${colourOf(person, people)}"
            @click=${async () => {
              await session.become(person.id);
              session.tell(`You are ${person.name}, a ${person.role}.`, "good");
            }}
          >
            <img src=${avatarOf(person, people)} alt="" /><b>${person.name}</b><small>${person.role}</small>
          </button>`,
        )}
    </div>
    <p class="roles">${me.name}'s roles: <b>${me.serverRoles.join(", ") || "none"}</b></p>
    <div class="clock">
      <p><b>${formatDay(session.now())}</b><small>${formatTimestamp(session.now(), "t", 0)}</small></p>
      <button ?disabled=${session.pending > 0} @click=${nextDay}>Next day${ICONS.next}</button>
    </div>
    <p class="sandbox">
      ${sandbox === "docker" ? "Code runs in throwaway Docker containers." : "Code runs in the embedded sandbox, which is no security boundary: run only code you trust."}
    </p>
  </header>`;
}

/** The newest comes first. It is the browser's own menu, which a phone shows at full size. */
function threadMenu(session: Session): unknown {
  const threads = session.state.channels
    .filter(({ kind }) => kind === "thread")
    .sort((a, b) => Number(BigInt(b.id) - BigInt(a.id)));
  const open = ({ target }: Event) => {
    const menu = target as HTMLSelectElement;
    const chosen = menu.value;
    menu.value = "";
    session.open(chosen);
  };
  return html`<select class="threads" aria-label="Threads" ?disabled=${threads.length === 0} @change=${open}>
    <option value="" hidden selected>Threads (${threads.length})</option>
    ${threads.map(({ id, name }) => html`<option value=${id}>${name}</option>`)}
  </select>`;
}
