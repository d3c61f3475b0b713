import { messageOf } from "../../platform/errors.ts";
import type { Api } from "../api.ts";
import { defineCommand, folder } from "../command.ts";
import { TRANSFER_SECONDS } from "../http.ts";
import { count, remark } from "../output.ts";
import { withProgress } from "../progress.ts";
import { type Header, headerOf, savePage, survey } from "./pages.ts";

async function fetchPage(admin: Api, cursor: string | null): Promise<[Header, Buffer]> {
  const query = cursor === null ? "" : `?${new URLSearchParams({ cursor })}`;
  const { body } = await admin.send(`/backup${query}`, { seconds: TRANSFER_SECONDS });
  return [headerOf(body, "The server's answer"), body];
}

/** Saves page 1, or takes up an unfinished backup. Gives the last page that `target` then holds. */
async function begin(admin: Api, target: string): Promise<Header> {
  const saved = await survey(target);
  if (saved?.last.next === null) {
    throw new Error(`${target} already holds a complete backup; choose another folder`);
  }
  const [first, page] = await fetchPage(admin, null);
  if (!saved) {
    await savePage(target, first.number, page);
    return first;
  }
  if (saved.first.origin !== first.origin) {
    throw new Error(`${target} holds part of a backup of ${saved.first.origin}, another server`);
  }
  remark(`Resuming the backup begun at ${saved.first.created_at}`);
  return saved.last;
}

export const exportBackup = defineCommand(
  "export",
  "Back the server up into a folder, private keys and all.",
  folder("A new folder, or that of an unfinished export."),
  async (target, session) => {
    const admin = await session.admin();
    let last = await begin(admin, target);
    const warnings: string[] = [];
    await withProgress("Exporting", async (advance) => {
      while (last.next !== null) {
        const [header, page] = await fetchPage(admin, last.next);
        await savePage(target, header.number, page);
        if (header.warning) warnings.push(header.warning);
        advance(header.done, header.total);
        last = header;
      }
    }).catch((cause) => {
      throw new Error(`${messageOf(cause)} (the same command resumes the export)`, { cause });
    });

    const { number: pages, done: rows } = last;
    session.show({ folder: target, pages, rows, warnings }, [
      ...warnings.map((warning) => `Warning: ${warning}`),
      `Exported ${count(rows, "row")} to ${target}. It holds private keys: keep it secret.`,
    ]);
  },
);
