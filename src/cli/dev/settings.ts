import { parseArgs } from "node:util";
import type { Variables } from "../dev-vars.ts";
import { LOCAL_ORIGIN } from "../session.ts";

const DEFAULT_PORT = new URL(LOCAL_ORIGIN).port;
const ANY_ADDRESS = ["0.0.0.0", "::", "*"];
const LOCAL_VARIABLES = { ALLOW_PRIVATE_ADDRESSES: "true", LOG_FORMAT: "pretty" };

/** What `fedge dev` must know of the arguments that it hands on to Wrangler. */
export interface Flags {
  port: number;
  ip: string;
  protocol: string;
  config: string | undefined;
  names: Set<string>;
}

export function readFlags(given: readonly string[]): Flags {
  const text = { type: "string" } as const;
  const { values } = parseArgs({
    args: [...given],
    strict: false,
    options: { port: text, ip: text, "local-protocol": text, config: { ...text, short: "c" } },
  });
  const port = String(values.port ?? DEFAULT_PORT);
  if (!/^[1-9]\d*$/.test(port) || Number(port) > 65_535) {
    throw new Error("--port must be followed by a number from 1 to 65535");
  }
  return {
    port: Number(port),
    ip: String(values.ip ?? "localhost"),
    protocol: String(values["local-protocol"] ?? "http"),
    config: typeof values.config === "string" ? values.config : undefined,
    // Wrangler takes `--persistTo` for `--persist-to`.
    names: new Set(Object.keys(values).map((name) => name.replace(/[A-Z]/g, "-$&").toLowerCase())),
  };
}

export function addressOf({ protocol, ip, port }: Flags): string {
  const host = ANY_ADDRESS.includes(ip) ? "localhost" : ip;
  return `${protocol}://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** A database is pinned to one origin, so each address has its own. */
function stateFolder({ ip, port }: Flags): string {
  const isUsual = [...ANY_ADDRESS, "localhost", "127.0.0.1"].includes(ip);
  if (isUsual && port === Number(DEFAULT_PORT)) return ".wrangler/state";
  return `.wrangler/state-${isUsual ? "" : `${ip.replaceAll(":", "_")}-`}${port}`;
}

/** The arguments of `wrangler dev`: those given, then our defaults for whatever is left unsaid. */
export function wranglerArguments(
  given: readonly string[],
  devVars: Variables,
  config: string,
): string[] {
  const flags = readFlags(given);
  const defaults = {
    port: String(flags.port),
    "inspector-port": "0",
    "persist-to": stateFolder(flags),
  };
  const isSet = (name: string): boolean =>
    name in devVars ||
    given.some((argument) => new RegExp(`^(--var=)?${name}(:|$)`).test(argument)) ||
    new RegExp(`^[^#/\\n]*\\b${name}["']?\\s*[=:]`, "m").test(config);
  // Wrangler would rewrite `Host` to the first route's, and then no signature would match.
  const isHostRewritten =
    /^[^#/\n]*\broutes?\b/m.test(config) &&
    !given.some((argument) => /^--(no-)?infer-?origin/i.test(argument));
  return [
    ...given,
    ...(isHostRewritten ? ["--infer-origin-from-routes=false"] : []),
    ...Object.entries(defaults).flatMap(([name, value]) =>
      flags.names.has(name) ? [] : [`--${name}`, value],
    ),
    ...Object.entries(LOCAL_VARIABLES).flatMap(([name, value]) =>
      isSet(name) ? [] : ["--var", `${name}:${value}`],
    ),
  ];
}
