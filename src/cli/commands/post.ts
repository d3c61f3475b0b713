import { basename } from "node:path";
import { object } from "@optique/core/constructs";
import { multiple, optional } from "@optique/core/modifiers";
import { option } from "@optique/core/primitives";
import { choice, string } from "@optique/core/valueparser";
import { path } from "@optique/run/valueparser";
import { VISIBILITIES } from "../../activitypub/types.ts";
import { messageOf } from "../../platform/errors.ts";
import { Api, route } from "../api.ts";
import { defineCommand, help, word } from "../command.ts";
import { readBytes, readText, STANDARD_INPUT } from "../files.ts";
import { remark } from "../output.ts";
import type { Session } from "../session.ts";
import { username } from "./account.ts";

/** Lends `use` the client API as an account, under a token that is revoked afterwards. */
async function asAccount<T>(
  session: Session,
  name: string,
  use: (client: Api) => Promise<T>,
): Promise<T> {
  const admin = await session.admin();
  const tokens = route`/accounts/${name}/tokens`;
  const { token } = await admin.call<{ token: string }>("POST", tokens);
  try {
    const base = `${await session.origin()}/api`;
    return await use(new Api(base, { value: token, source: "the admin API" }));
  } finally {
    // No failure of the command: a script would post again.
    await admin
      .call("POST", `${tokens}/revoke`, { token })
      .catch((error) => remark(`The token for this post was not revoked: ${messageOf(error)}`));
  }
}

async function toUpload(file: string, description = ""): Promise<FormData> {
  const form = new FormData();
  form.set("file", new Blob([await readBytes(file)]), basename(file));
  form.set("description", description);
  return form;
}

const TEXT = string({ metavar: "TEXT" });

export const post = defineCommand(
  "post",
  "Publish a post, and print its address.",
  object({
    name: username,
    text: word("TEXT", "What to say, or - to read it from standard input."),
    visibility: optional(
      option(
        "--visibility",
        choice(VISIBILITIES, { metavar: "WHO", caseInsensitive: true }),
        help("Default: the account's own setting."),
      ),
    ),
    markdown: option("--markdown", help("The text is Markdown.")),
    title: optional(option("--title", TEXT, help("Makes the post an article."))),
    spoiler_text: optional(option("--cw", TEXT, help("A content warning."))),
    language: optional(option("--language", string({ metavar: "CODE" }), help("Such as en."))),
    in_reply_to_id: optional(
      option("--reply-to", string({ metavar: "ID" }), help("The id of the post to answer.")),
    ),
    files: multiple(option("--media", path({ metavar: "FILE" }), help("Attach a file."))),
    descriptions: multiple(option("--alt", TEXT, help("Describe each file, in the same order."))),
  }),
  async ({ name, text, markdown, files, descriptions, ...fields }, session) => {
    if (descriptions.length > files.length) throw new Error("Each --alt needs a --media");
    const status = text === STANDARD_INPUT ? (await readText(text)).trimEnd() : text;
    const uploads = await Promise.all(files.map((file, at) => toUpload(file, descriptions[at])));

    const published = await asAccount(session, name, async (client) => {
      const ids: string[] = [];
      for (const upload of uploads) {
        ids.push((await client.call<{ id: string }>("POST", "/v2/media", upload)).id);
      }
      return client.call<{ url: string }>("POST", "/v1/statuses", {
        ...fields,
        status,
        media_ids: ids,
        content_type: markdown ? "text/markdown" : undefined,
      });
    });
    session.show(published, [published.url]);
  },
);
