import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { buildNotification } from "../../src/validation/index.ts";
import { ADMIN_TOKEN, startWorker } from "../support/live.ts";
import { expectFailure, installPackage } from "../support/package.ts";
import { listenPeer } from "../support/peer/listen.ts";
import { png } from "../support/sample-media.ts";
import { freePort, mockServer, savedForms } from "./mock.ts";

const PATIENT = { timeout: 30_000, interval: 200 };

let kit: ReturnType<typeof installPackage>;
let worker: Awaited<ReturnType<typeof startWorker>>;
let peer: Awaited<ReturnType<typeof listenPeer>>;

beforeAll(async () => {
  kit = installPackage();
  [worker, peer] = await Promise.all([startWorker({ NOTIFY: "registered" }), listenPeer()]);
  await worker.createAccount("alice");
});

afterAll(async () => {
  await Promise.all([worker.close(), peer.close()]);
  kit.remove();
});

function fedge(args: string[], { server = worker, ...options } = {}) {
  const env = { FEDGE_URL: server.origin, FEDGE_ADMIN_TOKEN: ADMIN_TOKEN };
  return kit.fedge(args, { env, ...options });
}

/** The result of a command that must succeed. */
async function json(args: string[], options = {}) {
  const { status, stdout, stderr } = await fedge([...args, "--json"], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A front for the Worker. `intercept` may answer in its place. */
function proxy(intercept: (request: Request) => Response | undefined) {
  return mockServer(async (request) => {
    const { pathname, search } = new URL(request.url);
    const { method, headers, body } = request;
    const answer = intercept(request);
    if (answer) return answer;
    const init = { method, headers, body: body && (await request.arrayBuffer()) };
    const passed = await fetch(worker.origin + pathname + search, init);
    return new Response(await passed.arrayBuffer(), { status: passed.status });
  });
}

describe("account", () => {
  test("is added, listed, given a token and removed", async () => {
    const made = await json(["account", "add", "@bot", "--type", "service", "--name", "Böt"]);
    expect(made).toMatchObject({ handle: `@bot@${worker.host}`, type: "Service" });
    expect((await fedge(["account", "list"])).stdout).toMatch(/^@bot@\S+ +Service +0 +0 +Böt$/m);

    const token = (await fedge(["account", "token", "bot"])).stdout.trim();
    const self = await worker.call(token, "GET", "/api/v1/accounts/verify_credentials");
    expect(self.username).toBe("bot");

    await json(["account", "remove", "bot"]);
    expect((await json(["account", "list"])).map(({ username }) => username)).toEqual(["alice"]);
  });

  test("takes a password from standard input, without its line ending", async () => {
    const bodies = [];
    const server = await proxy((request) => void bodies.push(request.clone().json()));
    await json(["account", "add", "carol", "--password-stdin"], {
      server,
      input: "open sesame \r\n",
    });
    await json(["account", "password", "carol"], { server, input: "another one" });
    const passwords = (await Promise.all(bodies)).map(({ password }) => password);
    expect(passwords).toEqual(["open sesame ", "another one"]);
  });

  test("gives the server's reason for a refusal", async () => {
    expectFailure(await fedge(["account", "add", "Alice"]), "The username Alice is taken");
    expectFailure(await fedge(["account", "remove", "a/b?"]), "Account a/b? not found");
    expectFailure(await fedge(["account", "list", "--token", "x"]), "the token from --token");
  });
});

describe("post", () => {
  test("publishes Markdown from standard input, with a described picture", async () => {
    const cwd = kit.folder({ "dot.png": png() });
    const options = "--markdown --visibility unlisted --cw Art --media dot.png --alt Dot";
    const input = "**Look**\n";
    expect(await json(["post", "alice", "-", ...options.split(" ")], { cwd, input })).toMatchObject(
      {
        content: expect.stringContaining("<strong>Look</strong>"),
        visibility: "unlisted",
        spoiler_text: "Art",
        media_attachments: [{ type: "image", description: "Dot" }],
      },
    );
  });

  test("leaves no live token behind, whether or not it succeeds", async () => {
    const used = [];
    const server = await proxy(({ url, headers }) => {
      if (url.endsWith("/statuses")) used.push({ Authorization: headers.get("Authorization") });
    });
    const { stdout } = await fedge(["post", "alice", "Hello"], { server });
    expect(stdout).toMatch(new RegExp(`^${worker.origin}/@alice/\\d+\n$`));
    expectFailure(await fedge(["post", "alice", "x".repeat(5001)], { server }), "5");

    const verify = `${worker.origin}/api/v1/accounts/verify_credentials`;
    const answers = await Promise.all(used.map((headers) => fetch(verify, { headers })));
    expect(answers.map(({ status }) => status)).toEqual([401, 401]);
  });
});

test("lookup prints a remote actor, by handle or by URL", async () => {
  const { id } = await peer.actor("dora");
  expect(await json(["lookup", `@dora@${peer.host}`])).toMatchObject({ id });
  expectFailure(await fedge(["lookup", `${peer.origin}/nobody`]), "404");
});

test("a failed delivery is listed, and arrives once it is retried", async () => {
  await peer.actor("erin");
  const mend = peer.route(
    ({ method }) => method === "POST",
    () => new Response(null, { status: 403 }),
  );
  await json(["post", "alice", `@erin@${peer.host} hello`, "--visibility", "direct"]);
  await vi.waitUntil(async () => (await worker.admin("GET", "/deliveries")).items[0], PATIENT);
  const [failed] = await json(["deliveries", "--state", "failed"]);
  expect((await fedge(["deliveries"])).stdout).toMatch(
    new RegExp(`^${failed.id} +failed .*403`, "m"),
  );

  mend();
  expectFailure(await fedge(["deliveries", "retry", "1"]), "No delivery has the id 1");
  expect(await json(["deliveries", "retry", failed.id])).toEqual({ retried: 1 });
  await worker.cron();
  await vi.waitFor(() => expect(peer.receivedOfType("Create")).toHaveLength(1), PATIENT);
});

test("blocks are imported, with each bad line named, and exported", async () => {
  const list = savedForms("#domain,#severity\nspam.example,suspend\nnot a domain!,suspend\n");
  const cwd = kit.folder(list);
  const result = await fedge(["blocks", "import", "utf-16le"], { cwd });
  expectFailure(result, "1 line could not be used");
  expect(result.stdout).toMatch(/^line 3, not a domain!: .+\nBlocked 1 domain, skipped 0\n$/);

  const { stdout } = await fedge(["blocks", "export"]);
  expect(stdout).toMatch(/^#domain,.*\r?\nspam\.example,suspend/);
  await json(["blocks", "export", "out.csv"], { cwd });
  expect(readFileSync(join(cwd, "out.csv"), "utf8")).toBe(stdout);
  expect(await json(["blocks", "import", "-"], { input: stdout })).toMatchObject({ skipped: 1 });
});

test("a feed is added, listed and removed", async () => {
  const version = "https://jsonfeed.org/version/1.1";
  const blog = await mockServer(() => Response.json({ version, title: "Blog", items: [] }));
  const url = `${blog.origin}/feed.json`;
  const { id } = await json(["feed", "add", url, "alice"]);
  expect((await fedge(["feed", "list"])).stdout).toContain(`${id}  alice    ${url}`);
  await json(["feed", "remove", id]);
  expect(await json(["feed", "list"])).toEqual([]);
});

test("notify send delivers a notification, and lists all that is wrong with a bad one", async () => {
  const received = [];
  const target = await mockServer(async (request) => {
    received.push(await request.json());
    return new Response(null, { status: 201 });
  });
  const notification = buildNotification("unprocessable-notification", {
    origin: { id: worker.origin, inbox: `${worker.origin}/notify/inbox` },
    target: { id: target.origin, inbox: `${target.origin}/inbox` },
    object: { id: "urn:uuid:0370c0fb-bb78-4a9b-87f5-bed307a509dd" },
    inReplyTo: "urn:uuid:0370c0fb-bb78-4a9b-87f5-bed307a509dd",
    summary: "Größe",
  });
  const cwd = kit.folder(savedForms(JSON.stringify(notification)));
  await json(["notify", "send", "utf-16be"], { cwd });
  await vi.waitFor(() => expect(received).toEqual([notification]), PATIENT);

  const input = JSON.stringify({ ...notification, id: undefined, target: undefined });
  const refused = await fedge(["notify", "send", "-"], { input });
  expectFailure(refused, "not valid");
  expect(refused.stdout.match(/(?<=error +)\w+/g).sort()).toEqual(["id", "target"]);
});

describe("export and restore", () => {
  test("an interrupted export resumes, and restores into an empty server", async () => {
    const folder = join(kit.folder(), "backup");
    let calls = 0;
    const server = await proxy(() =>
      ++calls === 3 ? Response.json({ error: "Storage is down" }, { status: 503 }) : undefined,
    );
    const interrupted = await fedge(["export", folder], { server });
    expect(interrupted.stderr).toMatch(/fedge: Storage is down .*resumes/);
    expect(readdirSync(folder)).toEqual(["000001.page", "000002.page"]);
    const resumed = await fedge(["export", folder]);
    expect(resumed.stderr).toMatch(/^Resuming.*\[#{30}\] 100%/s);
    const modes = readdirSync(folder).map((name) => statSync(join(folder, name)).mode & 0o777);
    expect([statSync(folder).mode & 0o777, ...new Set(modes)]).toEqual([0o700, 0o600]);

    expectFailure(await fedge(["export", folder]), "already holds a complete backup");
    expectFailure(await fedge(["restore", folder]), "empty");

    const empty = await startWorker({ ORIGIN: worker.origin });
    onTestFinished(() => empty.close());
    await json(["restore", folder], { server: empty });
    expect(await json(["account", "list"], { server: empty })).toEqual(
      await json(["account", "list"]),
    );
  });

  test("a damaged backup is named before anything is sent", async () => {
    const [whole, other] = [kit.folder(), kit.folder()];
    await Promise.all([json(["export", whole]), json(["export", other])]);
    const [, second, ...rest] = readdirSync(whole);
    const server = await mockServer(() => Response.json({}));
    const damages = {
      [`${second} is damaged`]: (copy) => truncateSync(join(copy, second), 100),
      [`${second}: no such file`]: (copy) => rmSync(join(copy, second)),
      [`${rest.at(-1)} is missing`]: (copy) => rmSync(join(copy, rest.at(-1))),
      "from another backup": (copy) => cpSync(join(other, second), join(copy, second)),
      "holds no backup": (copy) => rmSync(copy, { recursive: true }),
    };
    for (const [cause, damage] of Object.entries(damages)) {
      const copy = kit.folder();
      cpSync(whole, copy, { recursive: true });
      damage(copy);
      expectFailure(await fedge(["restore", copy], { server }), cause);
    }
    expect(server.requests).toEqual([]);
  });
});

describe("doctor", () => {
  /** Passes itself off as the Worker, with one fault. `alter` may give a body or a `Response`. */
  async function failuresWith(path: RegExp, alter: (body, request: Request) => unknown) {
    const server = await mockServer(async (request) => {
      const swap = (text, from, to) => text.replaceAll(from.host, to.host);
      const url = swap(decodeURIComponent(request.url), server, worker);
      const body = request.body && swap(await request.text(), server, worker);
      const real = await fetch(url, { method: request.method, headers: request.headers, body });
      const document = JSON.parse(swap(await real.text(), worker, server));
      const altered = path.test(new URL(url).pathname) ? alter(document, request) : document;
      if (altered instanceof Response) return altered;
      const headers = { "Content-Type": real.headers.get("Content-Type") };
      return new Response(JSON.stringify(altered), { status: real.status, headers });
    });
    const { status, stdout } = await kit.fedge(["doctor", "--json", "--url", server.origin]);
    const { ok, checks } = JSON.parse(stdout);
    const failed = checks.filter((check) => !check.ok);
    expect([ok, status]).toEqual(failed.length === 0 ? [true, 0] : [false, 1]);
    return failed.map(({ name, detail, fix }) => `${name}: ${detail} / ${fix}`).join("\n");
  }

  const page = (status, body, headers = {}) =>
    new Response(body, { status, headers: { "Content-Type": "text/html", ...headers } });

  test("passes a healthy server and its newest account", async () => {
    await worker.createAccount("newest");
    const { checks } = await json(["doctor"]);
    expect(checks.map(({ name }) => name).join(" ")).toBe(
      "health actor key webfinger inbox inbox actor key webfinger inbox",
    );
    expect(checks.at(-1).detail).toContain("/users/newest/inbox");
  });

  test("says how to start a server that is not running", async () => {
    const result = await fedge(["doctor", "--url", `localhost:${await freePort()}`]);
    expectFailure(result, "connection refused");
    expect(result.stdout).toMatch(/^FAIL +health .*\n +Fix: .*npm start.*\n$/);
  });

  test.each([
    [
      "a challenge on the inbox alone",
      /^\/inbox/,
      () => page(403, "", { "cf-mitigated": "challenge" }),
      /^inbox: .*challenge page.*Bot Fight Mode.*$/,
    ],
    [
      "a challenge page without its header",
      /./,
      () => page(503, "<title>Just a moment...</title>"),
      /^health: .*Bot Fight Mode.*\nactor: .*Bot Fight Mode.*$/,
    ],
    [
      "a bad variable",
      /health/,
      () => ({ ok: false, problems: ["The variable RELAY must be…"] }),
      /^health: The variable RELAY.*wrangler.toml.*$/,
    ],
    [
      "another site's 404",
      /webfinger/,
      () => page(404, "No"),
      /^webfinger: .*404.*custom domain.*$/,
    ],
    ["no link to the actor", /webfinger/, () => ({ links: [] }), /^webfinger: .*no actor.*$/],
    [
      "a wrong media type",
      /actor$/,
      (actor) => Response.json(actor),
      /^actor: .*activity\+json.*$/,
    ],
    [
      "an id on another origin",
      /actor$/,
      (actor) => ({ ...actor, id: `${worker.origin}/actor` }),
      /^actor: .*another origin.*ORIGIN.*$/,
    ],
    [
      "a broken key",
      /actor$/,
      (actor) => ({ ...actor, publicKey: { owner: actor.id, publicKeyPem: "x" } }),
      /^key: .*cannot be read.*$/,
    ],
    ["an inbox that takes anything", /^\/inbox/, () => page(200, "Hi"), /^inbox: .*200.*401.*$/],
  ])("finds %s, and gives the fix", async (_, path, alter, expected) => {
    expect(await failuresWith(path, alter)).toMatch(expected);
  });

  test("a HANDLE_HOST must answer WebFinger, or redirect it", async () => {
    let redirectTo = null;
    const { host } = await mockServer(() =>
      redirectTo ? Response.redirect(redirectTo) : page(404, ""),
    );
    const naming = (jrd) => ({ ...jrd, subject: `acct:instance.actor@${host}` });
    expect(await failuresWith(/webfinger/, naming)).toMatch(
      /^handle host: .*404.*HANDLE_HOST\) redirect \/.well-known\/webfinger.*$/,
    );
    const redirected = await failuresWith(/webfinger/, (jrd, request) => {
      redirectTo = request.url;
      return naming(jrd);
    });
    expect(redirected).toBe("");
  });
});
