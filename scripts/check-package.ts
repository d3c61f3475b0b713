// Installs Fedge outside the checkout as a user would, once from `npm pack`'s tarball and once from
// a git URL. Then the two servers must follow each other and exchange a post. Needs the registry.

import assert from "node:assert/strict";
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

const ROOT = resolve(import.meta.dirname, "..");
const PATIENCE_MS = 120_000;

/** A user's shell: the machine's own Node, and nothing of the npm script that runs this check. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_|FEDGE_|GIT_|INIT_CWD$|NODE$)/.test(name) || /registry|cache/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  npm_config_prefer_offline: "true",
  WRANGLER_SEND_METRICS: "false",
};

interface Site {
  folder: string;
  origin: string;
  handle: string;
  token: string;
}

const scratch = mkdtempSync(join(tmpdir(), "fedge-package-"));
const servers = new Map<ChildProcess, { origin: string; log: string }>();
const started = Date.now();

function report(step: string): void {
  console.log(`${String(Math.round((Date.now() - started) / 1000)).padStart(4)} s  ${step}`);
}

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();
}

async function until(what: string, holds: () => Promise<boolean> | boolean): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await holds())) {
    assert(Date.now() < deadline, `Gave up waiting until ${what}`);
    await sleep(250);
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "localhost");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function packTarball(): Promise<string> {
  const output = await run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch);
  return join(scratch, String(output.split("\n").at(-1)));
}

/** A repository of the working tree, so that what is checked need not be committed yet. */
async function commitCopy(): Promise<string> {
  const copy = join(scratch, "repository");
  const files = await run(ROOT, "git", "ls-files", "-z", "-co", "--exclude-standard");
  for (const file of files.split("\0").filter((file) => file && existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), join(copy, file));
  }
  const identity = ["-c", "user.name=check", "-c", "user.email=check@example.invalid"];
  await run(copy, "git", "init");
  await run(copy, "git", "add", ".");
  await run(copy, "git", ...identity, "commit", "--no-gpg-sign", "-m", "Copy");
  return `git+${pathToFileURL(copy)}`;
}

async function start(folder: string): Promise<string> {
  const port = String(await freePort());
  const state = { origin: `http://localhost:${port}`, log: "" };
  const server = spawn("npm", ["start", "--", "--port", port], { cwd: folder, env });
  servers.set(server, state);
  for (const stream of [server.stdout, server.stderr]) {
    stream.on("data", (chunk) => (state.log += chunk));
  }
  await until("the server starts", () => {
    assert.equal(server.exitCode, null, "npm start ended");
    return state.log.includes(`Fedge is running at ${state.origin}`);
  });
  return state.origin;
}

function fedge(site: Pick<Site, "folder" | "origin">, ...args: string[]): Promise<string> {
  return run(site.folder, "npx", "--no", "--", "fedge", ...args, "--url", site.origin);
}

async function setUp(name: string, source: string): Promise<Site> {
  const folder = join(scratch, name);
  const dependency = (): string =>
    JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).dependencies.fedge;
  mkdirSync(folder);
  await run(folder, "npm", "init", "--yes");
  await run(folder, "npm", "install", source);
  const installed = dependency();
  await run(folder, "npx", "--no", "--", "fedge", "init");
  assert.equal(dependency(), installed);
  await run(folder, "npm", "install");
  report(`${name}: installed`);

  await run(folder, "npm", "run", "typecheck");
  const validation = `import { validate } from "fedge/validation"; console.log(validate(7).valid)`;
  assert.equal(await run(folder, "node", "--input-type=module", "-e", validation), "false");
  for (const file of ["migrations/0001_core.sql", "skills/fedge/SKILL.md", "docs/cli.md"]) {
    assert(existsSync(join(folder, "node_modules/fedge", file)), `The package lacks ${file}`);
  }

  const place = { folder, origin: await start(folder) };
  const { handle, token } = JSON.parse(await fedge(place, "account", "add", name, "--json"));
  await fedge(place, "doctor");
  report(`${name}: running, and healthy from outside`);
  return { ...place, handle, token };
}

async function call<T>({ origin, token }: Site, path: string, method = "GET"): Promise<T> {
  const headers = { Authorization: `Bearer ${token}` };
  const response = await fetch(`${origin}/api${path}`, { method, headers });
  assert(response.ok, `${method} ${path} answered ${response.status}`);
  return (await response.json()) as T;
}

async function followAndRead(reader: Site, writer: Site): Promise<void> {
  const search = `/v2/search?${new URLSearchParams({ q: writer.handle, resolve: "true" })}`;
  const [found] = (await call<{ accounts: { id: string }[] }>(reader, search)).accounts;
  assert(found, `${writer.handle} was not found`);
  await call(reader, `/v1/accounts/${found.id}/follow`, "POST");
  await until("the follow is accepted", async () => {
    const path = `/v1/accounts/relationships?id[]=${found.id}`;
    return (await call<{ following: boolean }[]>(reader, path))[0]?.following === true;
  });

  // Followers-only, so that it can arrive by delivery alone.
  const name = String(writer.handle.split("@")[1]);
  const url = await fedge(writer, "post", name, "Hello", "--visibility", "private");
  await until("the post arrives", async () =>
    (await call<{ url: string }[]>(reader, "/v1/timelines/home")).some((post) => post.url === url),
  );
  report(`${reader.handle} follows ${writer.handle}, and has its post`);
}

/** By npm's process id alone, as a process manager would. */
async function stop(server: ChildProcess, origin: string, signal: NodeJS.Signals): Promise<void> {
  server.kill(signal);
  const isSilent = (): Promise<boolean> =>
    fetch(`${origin}/health`).then(
      () => false,
      () => true,
    );
  // A process that is left behind would hold the output open.
  await until(`${signal} ends the server`, async () => !!server.stdout?.closed && isSilent());
}

function settled<T>(result: PromiseSettledResult<T>): T {
  if (result.status === "rejected") throw result.reason;
  return result.value;
}

try {
  // Both run to their end, so that neither starts a server after the clean-up.
  const [first, second] = await Promise.allSettled([
    packTarball().then((tarball) => setUp("tarball", tarball)),
    commitCopy().then((url) => setUp("git", url)),
  ]);
  const [tarball, git] = [settled(first), settled(second)];
  await Promise.all([followAndRead(tarball, git), followAndRead(git, tarball)]);
  await run(tarball.folder, "npm", "run", "deploy", "--", "--dry-run");
  report("tarball: passes wrangler deploy --dry-run");
} catch (error) {
  for (const { origin, log } of servers.values()) console.error(`--- ${origin}\n${log}`);
  throw error;
} finally {
  await Promise.all(
    [...servers].map(([server, { origin }], at) => stop(server, origin, at ? "SIGINT" : "SIGTERM")),
  );
  rmSync(scratch, { recursive: true, force: true });
}
report("both servers stopped");
