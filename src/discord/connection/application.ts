import {
  type APIApplication,
  ApplicationCommandType,
  ApplicationIntegrationType,
  type RESTGetAPIApplicationCommandsResult,
  type RESTGetAPICurrentUserGuildsResult,
  Routes,
} from "discord.js";
import { inviteLink } from "../framework/invite.js";
import { type Login, withRestClient } from "./login.js";

/** A setting in the developer portal that should be changed. */
export interface PortalProblem {
  /** What cannot work until then. With "nothing", the change is only advice. */
  blocks: "commands" | "invite" | "nothing";
  /** The cause and the remedy. */
  text: string;
}

export interface Application {
  id: string;
  name: string;
  inviteLink: string;
  portalLink: string;
  problems: PortalProblem[];
}

function problemsOf(application: APIApplication): PortalProblem[] {
  const problems: PortalProblem[] = [];
  if (application.interactions_endpoint_url)
    problems.push({
      blocks: "commands",
      text: "An Interactions Endpoint URL is set, so no command can reach the bot: empty that box on the General Information page of the developer portal.",
    });
  if (application.bot_require_code_grant)
    problems.push({
      blocks: "invite",
      text: "Requires OAuth2 Code Grant is on, so the invite link cannot add the bot: turn it off on the Bot page of the developer portal.",
    });
  const installTypes = application.integration_types_config;
  if (installTypes && !(ApplicationIntegrationType.GuildInstall in installTypes))
    problems.push({
      blocks: "invite",
      text: "Guild Install is off, so the bot cannot be added to a server: turn it on, on the Installation page of the developer portal.",
    });
  if (application.bot_public)
    problems.push({
      blocks: "nothing",
      text: "Public Bot is on, so anyone can add the bot to their server and run code on this machine. To stop that, set Install Link to None on the Installation page, then turn off Public Bot on the Bot page.",
    });
  if (!application.privacy_policy_url)
    problems.push({
      blocks: "nothing",
      text: "No Privacy Policy URL is set, and Discord's terms ask for one. docs/setup.md says what to put there.",
    });
  return problems;
}

/** Reads the application's settings in the developer portal. Rejects with a `LoginError`. */
export function fetchApplication(login: Login): Promise<Application> {
  return withRestClient(login, async ({ rest }) => {
    const application = (await rest.get(Routes.currentApplication())) as APIApplication;
    return {
      id: application.id,
      name: application.bot?.username ?? application.name,
      inviteLink: inviteLink(application.id),
      portalLink: `https://discord.com/developers/applications/${application.id}`,
      problems: problemsOf(application),
    };
  });
}

/** The servers that the bot is in. Discord lists the first 200. */
export function fetchServers(login: Login): Promise<{ id: string; name: string }[]> {
  return withRestClient(
    login,
    ({ rest }) => rest.get(Routes.userGuilds()) as Promise<RESTGetAPICurrentUserGuildsResult>,
  );
}

export function countRegisteredCommands(login: Login, applicationId: string): Promise<number> {
  return withRestClient(login, async ({ rest }) => {
    const commands = await rest.get(Routes.applicationCommands(applicationId));
    return (commands as RESTGetAPIApplicationCommandsResult).filter(
      ({ type }) => type !== ApplicationCommandType.PrimaryEntryPoint,
    ).length;
  });
}
