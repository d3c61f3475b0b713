import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import type { Change, Task } from "../platform/work/change.ts";
import { type Media, mediaUrl, selectMedia } from "./media.ts";
import { deleteFile } from "./store.ts";
import { uploadMedia } from "./upload.ts";

const FILES_AT_A_TIME = 20;

/** The account's uploads with these ids, in this order, if they are free or `user`'s already. */
export async function findUsableMedia(
  app: App,
  accountId: string,
  ids: string[],
  user: string,
): Promise<Media[]> {
  if (ids.length === 0) return [];
  const rows = await selectMedia(app, sql`id IN ${each(ids)} AND account_id = ${accountId}`);
  return ids.map((id) => {
    const media = rows.find((row) => row.id === id);
    insist(media, `media_ids: ${id} is not an upload of this account`);
    insist((media.usedBy ?? user) === user, `media_ids: ${id} is attached to another post`);
    return media;
  });
}

export function useMedia(change: Change, user: string, ids: string[]): void {
  if (ids.length === 0) return;
  change.require(sql`
    (SELECT count(*) FROM media WHERE id IN ${each(ids)}
      AND coalesce(used_by, ${user}) = ${user} AND expires_at IS NOT 0) = ${ids.length}`);
  change.add(sql`UPDATE media SET used_by = ${user}, expires_at = NULL WHERE id IN ${each(ids)}`);
}

/** The files of `users` stop being served at once, and their bytes go soon after. */
export function discardMedia(change: Change, users: string[], except: string[] = []): void {
  change.add(sql`
    UPDATE media SET used_by = NULL, expires_at = 0
    WHERE used_by IN ${each(users)} AND id NOT IN ${each(except)}`);
  change.enqueue(removeFiles, null);
}

/** As `discardMedia`, for an account's pictures and all its uploads, attached or not. */
export function discardMediaOf(change: Change, accountId: string): void {
  change.add(sql`UPDATE media SET used_by = NULL, expires_at = 0 WHERE account_id = ${accountId}`);
  discardMedia(change, [`avatar:${accountId}`, `header:${accountId}`]);
}

/** Makes `bytes` the one image of `slot`, such as an avatar, and gives its URL. Null empties it. */
export async function replacePicture(
  change: Change,
  slot: string,
  bytes: Uint8Array | null,
): Promise<string | null> {
  const media =
    bytes && (await uploadMedia(change.app, { bytes, accountId: null, imageOnly: true }));
  discardMedia(change, [slot]);
  if (!media) return null;
  useMedia(change, slot, [media.id]);
  return mediaUrl(change.app, media);
}

/** Removes what was discarded or never used. */
export async function sweepMedia(app: App): Promise<void> {
  const due = sql`FROM media WHERE expires_at <= ${Date.now()} ORDER BY expires_at
    LIMIT ${FILES_AT_A_TIME}`;
  if (!(await app.db.first(sql`SELECT 1 ${due}`))) return;
  // Claimed first, so that a post cannot take a file whose bytes are about to go. And only once,
  // or a spent quota of KV deletes would go on to spend D1's writes.
  const [, rows] = await app.db.batch([
    sql`UPDATE media SET expires_at = 0 WHERE id IN (SELECT id ${due}) AND +expires_at <> 0`,
    sql`SELECT id, file, store ${due}`,
  ]);
  const files = rows as Pick<Media, "id" | "file" | "store">[];
  await Promise.all(files.map((file) => deleteFile(app, file)));
  await app.db.write(sql`DELETE FROM media WHERE id IN ${each(files.map(({ id }) => id))}`);
}

export const removeFiles: Task<null> = {
  kind: "remove-files",
  run: (change) => sweepMedia(change.app),
  // The cron does the same.
  giveUp: () => {},
};
