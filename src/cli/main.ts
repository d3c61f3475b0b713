#!/usr/bin/env node
import { stripVTControlCharacters } from "node:util";
import { object, or } from "@optique/core/constructs";
import { message } from "@optique/core/message";
import { run } from "@optique/run";
import { messageOf } from "../platform/errors.ts";
import { VERSION } from "../platform/version.ts";
import { exportBackup } from "./backup/export.ts";
import { restoreBackup } from "./backup/restore.ts";
import { commonOptions } from "./command.ts";
import { account } from "./commands/account.ts";
import { blocks } from "./commands/blocks.ts";
import { deliveries } from "./commands/deliveries.ts";
import { feed } from "./commands/feed.ts";
import { lookup } from "./commands/lookup.ts";
import { notify } from "./commands/notify.ts";
import { post } from "./commands/post.ts";
import { validate } from "./commands/validate.ts";
import { dev } from "./dev/command.ts";
import { doctor } from "./doctor/command.ts";
import { init } from "./init/command.ts";
import { complain } from "./output.ts";
import { Session } from "./session.ts";

const USAGE_ERROR = 2;

// The reader has gone, as in `fedge account list | head -1`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") complain(`Cannot write the output: ${error.message}`);
  process.exit();
});

function commandLine(): string[] {
  const given = process.argv.slice(2);
  if (given.length === 0) return ["--help"];
  // `dev` would hand the option on to Wrangler.
  return given[0] === "dev" && given.includes("--help") ? ["help", "dev"] : given;
}

const { action, options } = run(
  object({
    action: or(
      init,
      dev,
      account,
      post,
      deliveries,
      blocks,
      feed,
      notify,
      lookup,
      validate,
      exportBackup,
      restoreBackup,
      doctor,
    ),
    options: commonOptions,
  }),
  {
    programName: "fedge",
    args: commandLine(),
    brief: message`Set up, run and manage a Fedge server.`,
    help: "both",
    version: VERSION,
    completion: "command",
    usageLine: [{ type: "command", name: "COMMAND" }, { type: "ellipsis" }],
    termWidth: "auto",
    showChoices: true,
    aboveError: "none",
    errorExitCode: USAGE_ERROR,
    stderr(text) {
      // After its error about `completion`, Optique adds a page of help.
      if (!process.exitCode) complain(`${plain(text)} (see fedge --help)`);
    },
  },
);

/** Optique colours and wraps its errors. */
function plain(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/^Error: /, "")
    .replace(/\s+/g, " ")
    .trim();
}

try {
  await action(new Session(options));
} catch (error) {
  complain(messageOf(error));
}
