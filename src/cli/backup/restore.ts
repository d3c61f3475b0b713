import { defineCommand, folder } from "../command.ts";
import { readBytes } from "../files.ts";
import { count } from "../output.ts";
import { withProgress } from "../progress.ts";
import { pagePath, survey } from "./pages.ts";

interface Standing {
  /** The page that the server wants now. After page 1, that is where an earlier try stopped. */
  next: number | null;
  done: number;
  total: number;
}

export const restoreBackup = defineCommand(
  "restore",
  "Restore a backup into an empty server, or resume doing so.",
  folder("What fedge export wrote."),
  async (source, session) => {
    const admin = await session.admin();
    // All of it is checked first, so that a damaged backup leaves the server empty.
    const { last } = (await survey(source)) ?? {};
    if (!last) throw new Error(`${source} holds no backup: there is no ${pagePath(source, 1)}`);
    if (last.next !== null) {
      throw new Error(`The backup is incomplete: ${pagePath(source, last.number + 1)} is missing`);
    }

    await withProgress("Restoring", async (advance) => {
      let number: number | null = 1;
      while (number !== null) {
        const page = await readBytes(pagePath(source, number));
        const { next, done, total }: Standing = await admin.call("POST", "/restore", page);
        if (next !== null && !(next > number)) {
          throw new Error(`The server did not take ${pagePath(source, number)}`);
        }
        advance(done, total);
        number = next;
      }
    });
    session.show({ folder: source, pages: last.number, rows: last.done }, [
      `Restored ${count(last.done, "row")} from ${source}`,
    ]);
  },
);
