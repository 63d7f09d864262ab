import {
  type APIAttachment,
  type APIEmbed,
  ApplicationCommandType,
  MessageFlags,
} from "discord-api-types/v10";
import { html, nothing } from "lit";
import type { Message } from "../../fake-discord/message.js";
import { controlRow } from "./controls.js";
import { markdown } from "./markdown.js";
import { avatarOf, colourOf } from "./people.js";
import type { Session } from "./session.js";
import { formatTimestamp } from "./time.js";

export function messageView(message: Message, session: Session): unknown {
  const { people, me, channels } = session.state;
  const author = session.person(message.author.id) ?? me;
  const inEmbeds = message.embeds.map(({ image }) => image?.url);
  const thread = channels.find(({ id }) => id === message.id);
  const isLoading = ((message.flags ?? 0) & MessageFlags.Loading) !== 0;
  return html`<article class="message" data-id=${message.id} aria-busy=${isLoading} @contextmenu=${openMenu}>
    ${origin(message, session)}
    <discord-message
      .author=${author.name}
      .avatar=${avatarOf(author, people)}
      .roleColor=${colourOf(author, people)}
      .bot=${author.role === "bot"}
      .timestamp=${formatTimestamp(Date.parse(message.timestamp), "t", 0)}
      .ephemeral=${message.visibleTo !== undefined}
      .highlight=${message.mention_everyone || message.mentions.some(({ id }) => id === me.id)}
      .dismissMessageClicked=${() => session.act({ kind: "delete", messageId: message.id })}
    >
      ${isLoading ? html`<span class="thinking">${author.name} is thinking…</span>` : markdown(message.content, session)}
      <div slot="attachments">${message.attachments.filter(({ url }) => !inEmbeds.includes(url)).map(attachmentView)}</div>
      <div slot="embeds">${message.embeds.map((embed) => embedView(embed, message, session))}</div>
      <div slot="components">${message.components.map((row) => controlRow(row, message, session))}</div>
      ${
        thread
          ? html`<button slot="thread" class="thread" @click=${() => session.open(thread.id)}>
              <b>${thread.name}</b><span>Open the thread ›</span>
            </button>`
          : nothing
      }
    </discord-message>
    ${message.visibleTo ? nothing : menu(message, session)}
  </article>`;
}

function origin({ interaction, pinned }: Message, session: Session): unknown {
  if (pinned) return html`<p class="origin">📌 Pinned</p>`;
  const user = interaction && session.person(interaction.user.id);
  if (!interaction || !user) return nothing;
  const isMenu = menuCommands(session).includes(interaction.name);
  return html`<p class="origin">
    <b style="color: ${colourOf(user, session.state.people)}">${user.name}</b> used
    <span>${isMenu ? "" : "/"}${interaction.name}</span>
  </p>`;
}

const menuCommands = (session: Session): string[] =>
  session.commands.filter(({ type }) => type === ApplicationCommandType.Message).map(({ name }) => name);

/** A right-click on a link, a picture or selected text opens the browser's own menu. */
function openMenu(event: Event): void {
  const details = (event.currentTarget as Element).querySelector<HTMLDetailsElement>(".message-menu");
  if (!details || (event.target as Element).closest("a") || String(getSelection())) return;
  event.preventDefault();
  details.open = true;
  details.scrollIntoView({ block: "nearest" });
}

function menu({ id: messageId, author }: Message, session: Session): unknown {
  const { me } = session.state;
  return html`<details class="menu message-menu">
    <summary aria-label="Message menu">⋯</summary>
    <div class="popup">
      ${menuCommands(session).map(
        (name) =>
          html`<button @click=${() => session.act({ kind: "menu", messageId, name })}>${name}</button>`,
      )}
      ${
        author.id === me.id || me.role === "moderator"
          ? html`<button class="danger" @click=${() => session.act({ kind: "delete", messageId })}>Delete message</button>`
          : nothing
      }
    </div>
  </details>`;
}

function picture({ url, description, filename }: APIAttachment): unknown {
  return html`<a class="picture" href=${url} target="_blank"><img src=${url} alt=${description ?? filename} /></a>`;
}

function attachmentView(file: APIAttachment): unknown {
  if (file.content_type?.startsWith("image/")) return picture(file);
  const size = file.size < 1024 ? `${file.size} bytes` : `${(file.size / 1024).toFixed(1)} KiB`;
  return html`<a class="file" href=${file.url} download=${file.filename}><b>${file.filename}</b><span>${size}</span></a>`;
}

/** Titles go through slots: the library would show their Markdown raw, and fetch custom emoji from the network. */
function embedView(embed: APIEmbed, { attachments }: Message, session: Session): unknown {
  const { author, title, description, fields = [], footer, image, color = 0x1e2029 } = embed;
  const file = attachments.find(({ url }) => url === image?.url);
  const absent = image && html`<p class="absent">The preview does not load the picture at ${image.url}</p>`;
  return html`<discord-embed .color=${`#${color.toString(16).padStart(6, "0")}`}>
    <div slot="description">
      ${author ? html`<p class="embed-author">${author.name}</p>` : nothing}
      ${title ? html`<h3 class="embed-title">${markdown(title, session, "title")}</h3>` : nothing}
      ${description ? html`<discord-embed-description>${markdown(description, session)}</discord-embed-description>` : nothing}
    </div>
    ${
      fields.length > 0
        ? html`<discord-embed-fields slot="fields">
            ${fields.map(
              ({ name, value, inline }) => html`<discord-embed-field ?inline=${inline}>
                <h4>${markdown(name, session, "title")}</h4>${markdown(value, session, "field")}
              </discord-embed-field>`,
            )}
          </discord-embed-fields>`
        : nothing
    }
    <div slot="footer">
      ${file ? picture(file) : absent}
      ${footer ? html`<discord-embed-footer><span class="footer-text">${footer.text}</span></discord-embed-footer>` : nothing}
    </div>
  </discord-embed>`;
}
