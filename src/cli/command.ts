import { object } from "@optique/core/constructs";
import { type Message, text } from "@optique/core/message";
import { map, optional } from "@optique/core/modifiers";
import type { Parser } from "@optique/core/parser";
import { argument, command, option } from "@optique/core/primitives";
import { type NonEmptyString, string } from "@optique/core/valueparser";
import { path } from "@optique/run/valueparser";
import { DEV_VARS } from "./dev-vars.ts";
import { LOCAL_ORIGIN, type Session } from "./session.ts";

/** A command line, parsed and ready to run. It fails by throwing an error that names the cause. */
export type Action = (session: Session) => Promise<void>;

export type Command = Parser<"sync", Action, unknown>;

export function help(description: string): { description: Message } {
  return { description: [text(description)] };
}

export function defineCommand<T>(
  name: string,
  brief: string,
  parser: Parser<"sync", T, unknown>,
  run: (args: T, session: Session) => Promise<void>,
): Command {
  const action = map(parser, (args) => (session: Session) => run(args, session));
  return command(name, action, { brief: [text(brief)] });
}

/** A command that consists of other commands. */
export function defineGroup(name: string, brief: string, members: Command): Command {
  return defineCommand(name, brief, optional(members), async (action, session) => {
    if (!action) throw new Error(`${name} needs one of: ${[...members.leadingNames].join(", ")}`);
    await action(session);
  });
}

type Argument = Parser<"sync", string, unknown>;

export function word(metavar: NonEmptyString, description: string): Argument {
  return argument(string({ metavar }), help(description));
}

export function file(description: string): Argument {
  return argument(path({ metavar: "FILE" }), help(description));
}

export function folder(description: string): Argument {
  return argument(path({ metavar: "DIR" }), help(description));
}

export const commonOptions = object("Common options", {
  url: optional(
    option(
      "--url",
      string({ metavar: "URL" }),
      help(`The server. Default: FEDGE_URL, or ${LOCAL_ORIGIN}.`),
    ),
  ),
  token: optional(
    option(
      "--token",
      string({ metavar: "TOKEN" }),
      help(`The admin token. Default: FEDGE_ADMIN_TOKEN, or ADMIN_TOKEN in ${DEV_VARS}.`),
    ),
  ),
  json: option("--json", help("Print the result as JSON.")),
});
