import type { Emoji } from "../activitypub/types.ts";
import { discardMedia, replacePicture } from "../media/use.ts";
import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { Change, commit } from "../platform/work/change.ts";

const SHORTCODE = /^[a-z0-9_]{2,64}$/i;

export async function findEmojis(app: App, shortcodes: string[]): Promise<Emoji[]> {
  if (shortcodes.length === 0) return [];
  return app.db.all<Emoji>(sql`SELECT * FROM emojis WHERE shortcode IN ${each(shortcodes)}`);
}

export function listEmojis(app: App): Promise<Emoji[]> {
  return app.db.all<Emoji>(sql`SELECT * FROM emojis ORDER BY shortcode`);
}

export async function addEmoji(app: App, name: string, image: Uint8Array): Promise<Emoji> {
  const shortcode = name.trim().replace(/^:|:$/g, "");
  insist(SHORTCODE.test(shortcode), "shortcode must be 2 to 64 letters, digits or underscores");
  const taken = new Refusal(409, `The emoji :${shortcode}: exists already`);
  if ((await findEmojis(app, [shortcode])).length > 0) throw taken;
  const change = new Change(app);
  change.require(sql`NOT EXISTS (SELECT 1 FROM emojis WHERE shortcode = ${shortcode})`);
  const url = String(await replacePicture(change, `emoji:${shortcode}`, image));
  change.add(sql`INSERT INTO emojis (shortcode, url) VALUES (${shortcode}, ${url})`);
  if (!(await change.commit())) throw taken;
  return { shortcode, url };
}

export async function removeEmoji(app: App, shortcode: string): Promise<void> {
  found((await findEmojis(app, [shortcode]))[0], "Emoji");
  await commit(app, (change) => {
    change.add(sql`DELETE FROM emojis WHERE shortcode = ${shortcode}`);
    discardMedia(change, [`emoji:${shortcode}`]);
  });
}
