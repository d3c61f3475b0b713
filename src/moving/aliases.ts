import type { Actor } from "../accounts/actor.ts";
import { accountAt } from "../accounts/address.ts";
import { updateAccount } from "../accounts/update.ts";
import type { App } from "../platform/app.ts";
import { insist } from "../platform/input.ts";
import { distinct } from "../platform/lists.ts";

/** Each may take two fetches and five queries to look up. */
const ALIAS_LIMIT = 5;

/** The ids behind handles or URLs. An alias that the account has stays, though its server be gone. */
export async function resolveAliases(
  app: App,
  account: Actor,
  addresses: string[],
): Promise<string[]> {
  insist(addresses.length <= ALIAS_LIMIT, `An account can have at most ${ALIAS_LIMIT} aliases`);
  const uris = await Promise.all(
    addresses.map(async (address) =>
      account.aliases.includes(address) ? address : (await accountAt(app, address)).uri,
    ),
  );
  insist(!uris.includes(account.uri), "An account cannot be its own alias");
  return distinct(uris);
}

/** Names the accounts that may move here with their followers, in place of any named before. */
export async function setAliases(app: App, account: Actor, addresses: string[]): Promise<Actor> {
  return updateAccount(app, account, { aliases: await resolveAliases(app, account, addresses) });
}
