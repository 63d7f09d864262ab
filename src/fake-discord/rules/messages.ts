import { type APIEmbed, EmbedType, MessageFlags } from "discord-api-types/v10";
import { z } from "zod";
import { embedTexts } from "../message.js";
import { rows } from "./components.js";
import { id, text } from "./validate.js";

const image = z.strictObject({
  url: z.url({ protocol: /^(https?|attachment)$/ }).max(2048),
  proxy_url: z.string().optional(),
});

const embed = z
  .strictObject({
    type: z.literal(EmbedType.Rich).default(EmbedType.Rich),
    title: z.string().trim().max(256).optional(),
    description: text(4096).optional(),
    color: z.int().min(0).max(0xffffff).optional(),
    author: z.strictObject({ name: text(256) }).optional(),
    footer: z.strictObject({ text: text(2048) }).optional(),
    image: image.optional(),
    fields: z
      .array(z.strictObject({ name: text(256), value: text(1024), inline: z.boolean().optional() }))
      .max(25)
      .optional(),
  })
  .refine((given) => embedTexts(given).join("") || given.image, "an embed cannot be empty");

const totalLength = (embeds: APIEmbed[]): number => embeds.flatMap(embedTexts).join("").length;

const allowedMentions = z
  .strictObject({
    parse: z.array(z.enum(["users", "roles", "everyone"])).optional(),
    users: z.array(id).max(100).optional(),
    roles: z.array(id).max(100).optional(),
    replied_user: z.boolean().optional(),
  })
  .refine(
    (given) =>
      !(["users", "roles"] as const).some((kind) => given.parse?.includes(kind) && given[kind]?.length),
    "a kind cannot be both parsed and listed",
  );

export const flags = (permitted: number) =>
  z
    .int()
    .refine((given) => (given & ~permitted) === 0, `only the flags in ${permitted} may be set here`)
    .nullish();

const QUIET = MessageFlags.SuppressEmbeds | MessageFlags.SuppressNotifications;

export const channelMessage = z.strictObject({
  content: z.string().max(2000).nullish(),
  embeds: z
    .array(embed)
    .max(10)
    .refine((embeds) => totalLength(embeds) <= 6000, "embeds hold at most 6000 characters together")
    .nullish(),
  components: rows.nullish(),
  // discord.js sends a whole attachment back to keep it, so other keys are let through.
  attachments: z
    .array(z.object({ id: z.union([id, z.int()]), description: z.string().max(1024).nullish() }))
    .max(10)
    .nullish(),
  allowed_mentions: allowedMentions.nullish(),
  flags: flags(QUIET),
  tts: z.boolean().optional(),
  // discord.js adds these to every body. They count only on a send to a channel.
  nonce: z.union([z.string().max(25), z.int()]).optional(),
  enforce_nonce: z.boolean().optional(),
});

export const interactionMessage = channelMessage.extend({ flags: flags(QUIET | MessageFlags.Ephemeral) });

/** An edit may repeat the flags that the message already has. */
export const messageEdit = channelMessage.extend({
  flags: flags(QUIET | MessageFlags.Ephemeral | MessageFlags.HasThread | MessageFlags.Loading),
});

export type MessageBody = z.infer<typeof channelMessage>;
