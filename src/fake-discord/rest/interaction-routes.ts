import {
  InteractionResponseType as Callback,
  InteractionType,
  MessageFlags,
  MessageType,
} from "discord-api-types/v10";
import type { Interaction } from "../interaction.js";
import { type Message, toApiMessage } from "../message.js";
import { type Draft, isLoading } from "../message-store.js";
import { Refused, refuse } from "../refusal.js";
import { allowedCallbacks, type CallbackBody, callback } from "../rules/callbacks.js";
import { interactionMessage, messageEdit } from "../rules/messages.js";
import { validate } from "../rules/validate.js";
import type { World } from "../world.js";
import type { Request, Routes } from "./route.js";

/** Answers to interactions. Their token is their only authorization. */
export function interactionRoutes(world: World): Routes {
  const { bot, messages } = world;

  function create(interaction: Interaction, draft: Draft): Message {
    const { type, name, member, channel } = interaction.facts;
    if (!world.channels.has(channel.id)) throw new Refused("unknownChannel");
    const isCommand = type === InteractionType.ApplicationCommand && !interaction.originalId;
    const commandType = name.startsWith("/") ? MessageType.ChatInputCommand : MessageType.ContextMenuCommand;
    const origin = { id: interaction.id, type, user: member.user };
    return messages.create(channel, bot, draft, {
      type: isCommand ? commandType : MessageType.Default,
      webhook_id: bot.id,
      application_id: bot.id,
      visibleTo: (draft.body.flags ?? 0) & MessageFlags.Ephemeral ? member.id : undefined,
      interaction: isCommand ? { ...origin, name: name.replace(/^\//, "") } : undefined,
      interaction_metadata: {
        ...origin,
        authorizing_integration_owners: { 0: channel.server?.id ?? "0" },
      } as Message["interaction_metadata"],
    });
  }

  function act(interaction: Interaction, body: CallbackBody, { uploads }: Request): Message | undefined {
    const via = "interaction";
    switch (body.type) {
      case Callback.ChannelMessageWithSource:
        return create(interaction, { body: body.data, uploads, via });
      case Callback.DeferredChannelMessageWithSource:
        return create(interaction, {
          body: { flags: (body.data?.flags ?? 0) | MessageFlags.Loading },
          uploads,
          via,
        });
      case Callback.UpdateMessage:
        return messages.edit(findMessage(interaction.facts.message?.id), { body: body.data, uploads, via });
      default:
        return undefined;
    }
  }

  function acknowledge(request: Request, id: string, token: string): undefined {
    const interaction = world.interactions.get(token);
    if (interaction?.id !== id) throw new Refused("unknownInteraction");
    const { type, name, message: source } = interaction.facts;
    if (interaction.acknowledgement) throw new Refused("alreadyAcknowledged", name);
    if (interaction.hasExpired)
      throw new Refused("unknownInteraction", `${name} was not acknowledged in time`);
    const body = validate(callback, request.body);
    if (!allowedCallbacks(type, source !== undefined).includes(body.type))
      throw new Refused("invalidBody", `type: ${Callback[body.type]} cannot answer ${InteractionType[type]}`);

    const message = act(interaction, body, request);
    interaction.originalId = body.type === Callback.DeferredMessageUpdate ? source?.id : message?.id;
    if (message) interaction.recordReply(message);
    interaction.recordAcknowledgement(body);
  }

  function webhook(applicationId: string, token: string): Interaction {
    const interaction = world.interactions.get(token);
    if (applicationId !== bot.id || !interaction?.acknowledgement)
      throw new Refused("unknownWebhook", "the interaction has not been acknowledged");
    if (interaction.hasExpired) throw new Refused("expiredToken", interaction.facts.name);
    return interaction;
  }

  const findMessage = (messageId = ""): Message => messages.get(messageId) ?? refuse("unknownMessage");

  /** A token reaches only the messages of its own interaction. */
  function ownMessage({ originalId, replies }: Interaction, messageId: string): Message {
    if (messageId === "@original" || messageId === originalId) return findMessage(originalId);
    return findMessage(replies.find(({ id }) => id === messageId)?.id);
  }

  return {
    "POST /interactions/:id/:token/callback": acknowledge,
    "POST /webhooks/:application/:token": ({ body, uploads }, applicationId, token) => {
      const interaction = webhook(applicationId, token);
      const draft: Draft = { body: validate(interactionMessage, body), uploads, via: "interaction" };
      const original = messages.get(interaction.originalId ?? "");
      // Straight after a defer, a follow-up replaces the placeholder and keeps its visibility.
      const message =
        original && isLoading(original)
          ? messages.edit(original, { ...draft, body: { ...draft.body, flags: undefined } })
          : create(interaction, draft);
      return toApiMessage(interaction.recordReply(message));
    },
    "GET /webhooks/:application/:token/messages/:message": (_, applicationId, token, messageId) =>
      toApiMessage(ownMessage(webhook(applicationId, token), messageId)),
    "PATCH /webhooks/:application/:token/messages/:message": (request, applicationId, token, messageId) => {
      const interaction = webhook(applicationId, token);
      const draft: Draft = {
        body: validate(messageEdit, request.body),
        uploads: request.uploads,
        via: "interaction",
      };
      return toApiMessage(interaction.recordReply(messages.edit(ownMessage(interaction, messageId), draft)));
    },
    "DELETE /webhooks/:application/:token/messages/:message": (_, applicationId, token, messageId) => {
      messages.delete(ownMessage(webhook(applicationId, token), messageId).id);
      return undefined;
    },
  };
}
