import { object, or } from "@optique/core/constructs";
import { map, optional } from "@optique/core/modifiers";
import { option } from "@optique/core/primitives";
import { choice, string } from "@optique/core/valueparser";
import { ACTOR_TYPES } from "../../activitypub/types.ts";
import { route } from "../api.ts";
import { defineCommand, defineGroup, help, word } from "../command.ts";
import { table } from "../output.ts";
import { confirm, readPassword } from "../prompt.ts";

export interface Account {
  username: string;
  handle: string;
  uri: string;
  type: string;
  display_name: string;
  suspended: boolean;
  followers_count: number;
  posts_count: number;
}

export const username = map(word("USERNAME", "The account's name on this server."), (name) =>
  name.trim().replace(/^@/, ""),
);

const add = defineCommand(
  "add",
  "Make an account, and print its token for the client API.",
  object({
    username,
    type: optional(
      option(
        "--type",
        choice(ACTOR_TYPES, { metavar: "TYPE", caseInsensitive: true }),
        help("Person by default; Service for a bot."),
      ),
    ),
    display_name: optional(option("--name", string({ metavar: "TEXT" }), help("Display name."))),
    note: optional(option("--note", string({ metavar: "TEXT" }), help("Bio."))),
    locked: option("--locked", help("Followers need approval.")),
    withPassword: option(
      "--password-stdin",
      help("Set a password for signing in from apps: asked for at a terminal, else read."),
    ),
  }),
  async ({ withPassword, ...fields }, session) => {
    const admin = await session.admin();
    const password = withPassword ? await readPassword() : undefined;
    const made = await admin.call<Account & { token: string }>("POST", "/accounts", {
      ...fields,
      password,
    });
    session.show(made, [`Made ${made.handle}`, `Id:    ${made.uri}`, `Token: ${made.token}`]);
  },
);

const list = defineCommand("list", "List the accounts.", object({}), async (_, session) => {
  const accounts = await (await session.admin()).list<Account>("/accounts");
  const rows = accounts.map((account) => [
    account.handle,
    account.suspended ? `${account.type} (suspended)` : account.type,
    account.followers_count,
    account.posts_count,
    account.display_name,
  ]);
  session.show(
    accounts,
    rows.length > 0
      ? table(["HANDLE", "TYPE", "FOLLOWERS", "POSTS", "NAME"], rows)
      : ["No accounts"],
  );
});

const token = defineCommand(
  "token",
  "Make another token for the client API.",
  username,
  async (name, session) => {
    const admin = await session.admin();
    const issued = await admin.call<{ token: string }>("POST", route`/accounts/${name}/tokens`);
    session.show(issued, [issued.token]);
  },
);

const password = defineCommand(
  "password",
  "Set a password: asked for at a terminal, else read from standard input.",
  username,
  async (name, session) => {
    const admin = await session.admin();
    const changed = await admin.call<Account>("PATCH", route`/accounts/${name}`, {
      password: await readPassword(),
    });
    session.show(changed, [`Set the password of ${changed.handle}`]);
  },
);

const remove = defineCommand(
  "remove",
  "Delete an account and its posts, here and on other servers.",
  object({ name: username, yes: option("-y", "--yes", help("Do not ask first.")) }),
  async ({ name, yes }, session) => {
    const admin = await session.admin();
    const { handle } = await admin.call<Account>("GET", route`/accounts/${name}`);
    if (!yes) await confirm(`Delete ${handle} for good?`);
    await admin.call("DELETE", route`/accounts/${name}`);
    session.show({ removed: handle }, [`Removed ${handle}`]);
  },
);

export const account = defineGroup(
  "account",
  "Manage accounts.",
  or(add, list, token, password, remove),
);
