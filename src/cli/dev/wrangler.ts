import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { isJsonObject } from "../../platform/json.ts";

/** In the order in which Wrangler prefers them. */
export const CONFIG_FILES = ["wrangler.json", "wrangler.jsonc", "wrangler.toml"];

const OLDEST_NODE = 22;
const PARENT_CHECK_MS = 500;

/** Fedge does not read `request.cf`, for which Wrangler would call Cloudflare at each start. */
const OFFLINE = { WRANGLER_SEND_METRICS: "false", CLOUDFLARE_CF_FETCH_ENABLED: "false" };

/** The program of one of the project's packages, if it is installed. */
function programOf(name: string): string | null {
  const require = createRequire(resolve("package.json"));
  try {
    const manifest = require.resolve(`${name}/package.json`);
    const program = join(dirname(manifest), require(manifest).bin[name]);
    return existsSync(program) ? program : null;
  } catch {
    return null;
  }
}

function nodeForWrangler(): string {
  const isRecent = Number.parseInt(process.versions.node, 10) >= OLDEST_NODE;
  const node = programOf("node") ?? (isRecent ? process.execPath : null);
  if (node) return node;
  throw new Error(
    `Wrangler needs Node ${OLDEST_NODE} or later. Run npm install, with "node" under ` +
      "devDependencies and allowScripts in package.json, as fedge init writes them",
  );
}

function stopWithUs(child: ChildProcess): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => child.kill(signal === "SIGINT" ? signal : "SIGTERM"));
  }
  // npm signals only the shell that it started, and dash dies without passing the signal on.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event === undefined) return;
  setInterval(() => process.ppid !== parent && child.kill(), PARENT_CHECK_MS).unref();
}

/** Runs `wrangler dev` to its end, and gives its exit code. `onReady` is called once. */
export function runWrangler(args: string[], onReady: () => void): Promise<number> {
  const wrangler = programOf("wrangler");
  if (!wrangler) throw new Error("Wrangler is not installed in this project; run npm install");
  const child = spawn(nodeForWrangler(), [wrangler, "dev", ...args], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...OFFLINE, ...process.env },
  });
  stopWithUs(child);
  child.on("message", function awaitReady(message) {
    const event: unknown = typeof message === "string" ? JSON.parse(message) : message;
    if (!isJsonObject(event) || event.event !== "DEV_SERVER_READY") return;
    child.off("message", awaitReady);
    // The port in this message is at times an inner one, so it is not used.
    onReady();
  });
  return new Promise((done, fail) => {
    child.once("error", fail).once("exit", (code) => done(child.killed ? 0 : (code ?? 1)));
  });
}
