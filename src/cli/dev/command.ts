import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { passThrough } from "@optique/core/primitives";
import { isJsonObject } from "../../platform/json.ts";
import { MINUTE } from "../../platform/time.ts";
import { defineCommand, help } from "../command.ts";
import { DEV_VARS, prepareDevVars } from "../dev-vars.ts";
import { codeOf, readText, reasonOf } from "../files.ts";
import { request } from "../http.ts";
import { print, remark } from "../output.ts";
import { LOCAL_ORIGIN } from "../session.ts";
import { addressOf, type Flags, readFlags, wranglerArguments } from "./settings.ts";
import { CONFIG_FILES, runWrangler } from "./wrangler.ts";

/** Wrangler would report a busy port only after bundling, and with a stack trace. */
async function insistOnFreePort({ ip, port }: Flags): Promise<void> {
  const probe = createServer();
  const error = await new Promise<Error | undefined>((resolve) => {
    const host = ip === "*" ? undefined : ip;
    probe.once("error", resolve).listen({ host, port }, () => probe.close(resolve));
  });
  if (!error) return;
  if (codeOf(error) !== "EADDRINUSE") {
    throw new Error(`Cannot listen on ${ip}, port ${port}: ${reasonOf(error)}`);
  }
  throw new Error(`Port ${port} is in use. Choose another: npm start -- --port ${port + 1}`);
}

/** The first request also migrates the database. */
async function askHealth(address: string): Promise<unknown> {
  for (let tries = 0; tries < 20; tries++) {
    const answer = await request(new URL("/health", address)).catch(() => null);
    if (answer) return answer.json();
    await sleep(250);
  }
  return null;
}

async function greet(address: string, devVars: string): Promise<void> {
  const health = await askHealth(address);
  const url = address === LOCAL_ORIGIN ? "" : ` --url ${address}`;
  print([
    "",
    `Fedge is running at ${address}`,
    "Its cron is fired every minute. Next, in another terminal:",
    `  npx fedge account add alice${url}`,
    `  npx fedge post alice "Hello, fediverse"${url}`,
    `Or open ${address}/admin and sign in with the ADMIN_TOKEN in ${devVars}`,
    "",
  ]);
  const problems = isJsonObject(health) && Array.isArray(health.problems) ? health.problems : [];
  for (const problem of problems) remark(`But first: ${problem}`);
}

/** Wrangler does not fire cron triggers by itself. */
async function fireCron(address: string): Promise<void> {
  try {
    const { status } = await request(new URL("/cdn-cgi/local/scheduled", address));
    if (status !== 200) remark(`The cron failed: Wrangler answered ${status}`);
  } catch (error) {
    remark(`The cron was not fired. ${reasonOf(error)}`);
  }
}

export const dev = defineCommand(
  "dev",
  "Run the server in this folder on this machine.",
  passThrough({ format: "greedy", ...help("Go on to wrangler dev, such as --port 8788.") }),
  async (given) => {
    const flags = readFlags(given);
    const config = flags.config ?? CONFIG_FILES.find((name) => existsSync(name));
    if (!config) throw new Error("There is no wrangler.toml in this folder; fedge init writes one");
    await insistOnFreePort(flags);
    const configText = await readText(config);
    // Wrangler looks for it beside the configuration.
    const devVars = join(dirname(config), DEV_VARS);
    const args = wranglerArguments(given, await prepareDevVars(devVars), configText);
    const code = await runWrangler(args, () => {
      const address = addressOf(flags);
      void greet(address, devVars);
      setInterval(fireCron, MINUTE, address);
    });
    process.exit(code);
  },
);
