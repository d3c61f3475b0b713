import { writeFile } from "node:fs/promises";
import { object, or } from "@optique/core/constructs";
import { optional } from "@optique/core/modifiers";
import { defineCommand, defineGroup, file } from "../command.ts";
import { readBytes, reasonOf, STANDARD_INPUT } from "../files.ts";
import { complain, count, print } from "../output.ts";

interface Imported {
  added: number;
  skipped: number;
  errors: { line: number; value: string; cause: string }[];
}

const importList = defineCommand(
  "import",
  "Block the domains in a list.",
  file("Mastodon's CSV, one domain a line, or - for standard input."),
  async (path, session) => {
    const admin = await session.admin();
    // As it was saved: the server reads every encoding and layout that a list comes in.
    const result = await admin.call<Imported>("POST", "/blocks/import", await readBytes(path));
    const { added, skipped, errors } = result;
    session.show(result, [
      ...errors.map(({ line, value, cause }) => `line ${line}, ${value}: ${cause}`),
      `Blocked ${count(added, "domain")}, skipped ${skipped}`,
    ]);
    if (errors.length > 0)
      complain(`${count(errors.length, "line")} could not be used; the rest is imported`);
  },
);

const exportList = defineCommand(
  "export",
  "Write the blocked domains as Mastodon's CSV.",
  object({ path: optional(file("Default: standard output.")) }),
  async ({ path = STANDARD_INPUT }, session) => {
    const admin = await session.admin();
    if (path === STANDARD_INPUT && session.wantsJson) {
      return session.show(await admin.list("/blocks"), []);
    }
    const { body } = await admin.send("/blocks/export");
    if (path !== STANDARD_INPUT) {
      await writeFile(path, body).catch((cause) => {
        throw new Error(`Cannot write ${path}: ${reasonOf(cause)}`, { cause });
      });
      session.show({ file: path }, [`Wrote ${path}`]);
    } else if (process.stdout.isTTY) print(body.toString().trimEnd().split(/\r?\n/));
    else process.stdout.write(body);
  },
);

export const blocks = defineGroup(
  "blocks",
  "Import or export the blocked domains.",
  or(importList, exportList),
);
