// Runs Fedge on this machine. Arguments go on to `wrangler dev`, as in `npm start -- --port 8788`.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs, parseEnv } from "node:util";

const DEFAULT_PORT = "8787";
const given = process.argv.slice(2);
const text = { type: "string" };
const { values: flags } = parseArgs({
  args: given,
  strict: false,
  options: { port: text, ip: text },
});
const port = flags.port ?? DEFAULT_PORT;
const address = `http://${flags.ip && flags.ip !== "0.0.0.0" ? flags.ip : "localhost"}:${port}`;

if (!existsSync(".dev.vars")) {
  writeFileSync(".dev.vars", `ADMIN_TOKEN=${randomBytes(24).toString("hex")}\n`, { mode: 0o600 });
}
const variables = parseEnv(readFileSync(".dev.vars", "utf8"));
const unlessGiven = (flag, value) => (flag in flags ? [] : [`--${flag}`, value]);
const unlessSet = (name, value) =>
  name in variables || given.some((arg) => arg.includes(`${name}:`))
    ? []
    : ["--var", `${name}:${value}`];

const wrangler = spawn(
  process.execPath,
  [
    "node_modules/wrangler/bin/wrangler.js",
    "dev",
    ...unlessGiven("port", port),
    ...unlessGiven("inspector-port", "0"),
    ...unlessGiven(
      "persist-to",
      port === DEFAULT_PORT ? ".wrangler/state" : `.wrangler/state-${port}`,
    ),
    ...unlessSet("ALLOW_PRIVATE_ADDRESSES", "true"),
    ...unlessSet("LOG_FORMAT", "pretty"),
    ...given,
  ],
  { stdio: "inherit", env: { WRANGLER_SEND_METRICS: "false", ...process.env } },
);
wrangler.on("exit", (code) => process.exit(code ?? 0));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => wrangler.kill(signal));

const call = (path) =>
  fetch(address + path).then(
    (response) => response.text(),
    () => null,
  );
while ((await call("/health")) === null) await sleep(250);
console.log(
  `\nFedge is running at ${address}\nNext: open ${address}/admin and sign in with the ADMIN_TOKEN in .dev.vars\n`,
);
setInterval(() => call("/cdn-cgi/handler/scheduled"), 60_000);
