import type { ProfileField } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { insist } from "../platform/input.ts";
import { countCharacters } from "../text/render.ts";
import type { Actor } from "./actor.ts";
import { renderRichText } from "./rich-text.ts";

export const PROFILE_LIMITS = { name: 100, note: 5000, fields: 10, field: 500 };

interface TypedProfile {
  name: string;
  note: string;
  fields: ProfileField[];
}

function checkLength(what: string, text: string, limit: number): void {
  insist(countCharacters(text) <= limit, `${what} is longer than the limit of ${limit} characters`);
}

/** A field's value is shown inline, so it has no paragraph of its own. */
function inline(html: string): string {
  return html.replace(/^<p>|<\/p>$/g, "").replaceAll("</p><p>", "<br>");
}

/** Checks a profile as typed, and gives it as the world sees it. */
export async function renderProfile(
  app: App,
  { name, note, fields }: TypedProfile,
): Promise<Pick<Actor, "name" | "summary" | "fields" | "emojis">> {
  checkLength("display_name", name, PROFILE_LIMITS.name);
  checkLength("note", note, PROFILE_LIMITS.note);
  insist(
    fields.length <= PROFILE_LIMITS.fields,
    `A profile has at most ${PROFILE_LIMITS.fields} fields`,
  );
  for (const text of fields.flatMap((field) => [field.name, field.value])) {
    checkLength("A profile field", text, PROFILE_LIMITS.field);
  }
  const { html, emojis } = await renderRichText(
    app,
    [note, ...fields.map((field) => field.value)],
    "plain",
    [name, ...fields.map((field) => field.name)],
  );
  const [summary = "", ...values] = html;
  return {
    name: name.trim(),
    summary,
    fields: fields.map((field, index) => ({
      name: field.name,
      value: inline(values[index] ?? ""),
    })),
    emojis,
  };
}
