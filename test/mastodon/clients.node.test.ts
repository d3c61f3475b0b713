import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createOAuthAPIClient, createRestAPIClient } from "masto";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { startWorker } from "../support/live.ts";
import { describeWith } from "../support/optional.ts";
import { png } from "../support/sample-media.ts";
import { openForm, PASSWORD, shownCode } from "./sign-in.ts";

const OUT_OF_BAND = "urn:ietf:wg:oauth:2.0:oob";
/** Debian's packages are installed for Debian's Python, which need not be the first on PATH. */
const PYTHON = "/usr/bin/python3";

function debianPackage(name: string, module: string) {
  return {
    name: `Debian's ${name}`,
    present: spawnSync(PYTHON, ["-c", `import ${module}`]).status === 0,
  };
}

let worker: Awaited<ReturnType<typeof startWorker>>;
let folder: string;
let picture: string;

beforeAll(async () => {
  worker = await startWorker({ SITE_NAME: "Willow Commons" });
  folder = mkdtempSync(join(tmpdir(), "fedge-clients-"));
  picture = join(folder, "hedge.png");
  writeFileSync(picture, png());
});

afterAll(async () => {
  rmSync(folder, { recursive: true });
  await worker.close();
});

async function codeFor(url: string, username: string): Promise<string> {
  const { submit } = await openForm(fetch, url);
  return shownCode(await (await submit({ username, password: PASSWORD })).text());
}

/** An account with a friend, who has posted three times and mentioned it in the last. */
async function prepare(username: string) {
  const me = await worker.createAccount(username, { password: PASSWORD });
  const friend = await worker.createAccount(`${username}_friend`);
  await worker.call(me.token, "POST", `/api/v1/accounts/${friend.id}/follow`);
  const posts = [];
  for (const status of ["One", "Two", `Hello @${username}`]) {
    posts.unshift((await worker.call(friend.token, "POST", "/api/v1/statuses", { status })).id);
  }
  /** The app has posted a picture, replied and favourited, and `seen` is what it then read. */
  async function expectDailyUse(application: string, seen: string[]) {
    const home = await worker.call(me.token, "GET", "/api/v1/timelines/home");
    expect(home).toMatchObject([
      { in_reply_to_id: posts[0], application: { name: expect.stringContaining(application) } },
      { media_attachments: [{ type: "image", description: "A hedge" }] },
      { id: posts[0], favourited: true },
      { id: posts[1] },
      { id: posts[2] },
    ]);
    expect(seen).toEqual(home.map(({ id }) => id));
  }
  return { mention: posts[0], expectDailyUse };
}

/** Runs a program to its end. `answer` is given its output so far, until it returns what to type. */
async function run(command: string[], answer = async (_output: string) => ""): Promise<string> {
  const env = { PATH: process.env.PATH, HOME: folder, LANG: "C.UTF-8", PYTHONUNBUFFERED: "1" };
  const child = spawn(command[0], command.slice(1), { env });
  const closed = once(child, "close");
  onTestFinished(() => void child.kill());
  let output = "";
  let errors = "";
  child.stderr.on("data", (part) => {
    errors += part;
  });
  for await (const part of child.stdout) {
    output += part;
    const typed = child.stdin.writableEnded ? undefined : await answer(output);
    if (typed) child.stdin.end(typed);
  }
  expect((await closed)[0], output + errors).toBe(0);
  return output;
}

/** Follows the sign-in address that a program prints, and types the code after `before`. */
function signingIn(username: string, before = "") {
  return async (output: string) => {
    const url = /(http:\S+\/oauth\/authorize\S+)\n/.exec(output)?.[1];
    return url && `${before}${await codeFor(url, username)}\n`;
  };
}

test("masto.js signs in, posts media, pages, replies, favourites and reads notifications", async () => {
  const { mention, expectDailyUse } = await prepare("masto");
  const url = worker.origin;
  const { clientId, clientSecret } = await createRestAPIClient({ url }).v1.apps.create({
    clientName: "masto.js",
    redirectUris: OUT_OF_BAND,
    scopes: "read write",
  });
  const query = `response_type=code&client_id=${clientId}&redirect_uri=${OUT_OF_BAND}&scope=read+write`;
  const { accessToken } = await createOAuthAPIClient({ url }).token.create({
    grantType: "authorization_code",
    code: await codeFor(`${url}/oauth/authorize?${query}`, "masto"),
    redirectUri: OUT_OF_BAND,
    clientId,
    clientSecret,
  });
  const { v1, v2 } = createRestAPIClient({ url, accessToken });
  const media = await v2.media.create({ file: new Blob([png()]), description: "A hedge" });
  await v1.statuses.create({ status: "With a picture", mediaIds: [media.id] });
  await v1.statuses.create({ status: "A reply", inReplyToId: mention });
  await v1.statuses.$select(mention).favourite();

  const pages = await Array.fromAsync(v1.timelines.home.list({ limit: 2 }));
  expect(pages.map((page) => page.length)).toEqual([2, 2, 1]);
  await expectDailyUse(
    "masto.js",
    pages.flat().map(({ id }) => id),
  );
  expect(await v1.notifications.list()).toMatchObject([
    { type: "mention", status: { id: mention } },
  ]);
});

describeWith(debianPackage("toot", "toot"), "toot", () => {
  const TOOT = ["/usr/bin/toot"];
  const IN_A_TERMINAL = [PYTHON, "-c", "import pty, sys; pty.spawn(sys.argv[1:])"];

  test("signs in, posts media, pages, replies, favourites and reads notifications", async () => {
    const { mention, expectDailyUse } = await prepare("toot");
    const toot = (...words) => run([...TOOT, ...words]);
    await run([...TOOT, "login", "-i", worker.host, "--disable-https"], signingIn("toot", "n\n"));
    await toot("post", "With a picture", "--media", picture, "--description", "A hedge");
    await toot("post", "A reply", "--reply-to", mention);
    await toot("favourite", mention);

    // Only in a terminal does it offer the next page.
    const timeline = [...IN_A_TERMINAL, ...TOOT, "timeline", "--count", "2", "--no-color"];
    const shown = await run(timeline, async () => "y\ny\ny\n");
    expect(shown.match(/Continue\?/g)).toHaveLength(3);
    await expectDailyUse("toot", shown.match(/(?<=ID )\d+/g));
    expect(await toot("notifications")).toContain("@toot_friend mentioned you");
  });
});

describeWith(debianPackage("python3-mastodon", "mastodon"), "Mastodon.py", () => {
  test("signs in, posts media, pages, replies, favourites and reads notifications", async () => {
    const { mention, expectDailyUse } = await prepare("python");
    const script = join(import.meta.dirname, "daily_use.py");
    const output = await run(
      [PYTHON, script, worker.origin, picture, mention],
      signingIn("python"),
    );
    const { pages, notifications } = JSON.parse(output.trim().split("\n").at(-1));
    expect(pages.map((page) => page.length)).toEqual([2, 2, 1]);
    await expectDailyUse("Script", pages.flat());
    expect(notifications).toEqual(["mention"]);
  });
});

describeWith(CHROMIUM, "a web app in Chromium", () => {
  test("is denied, then let in after a mistyped password, and pages from its own origin", async () => {
    await prepare("browser");
    const site = createServer((_, response) => response.end("The app")).listen(0, "127.0.0.1");
    await once(site, "listening");
    const browser = await launchBrowser();
    onTestFinished(async () => {
      await browser.close();
      site.close();
    });
    const redirect_uri = `http://127.0.0.1:${site.address().port}/`;
    const scope = "read write follow push";
    const { client_id, client_secret } = await worker.call(null, "POST", "/api/v1/apps", {
      client_name: "Wren",
      redirect_uris: redirect_uri,
      scopes: scope,
    });
    const query = new URLSearchParams({ response_type: "code", client_id, redirect_uri, scope });
    const page = await browser.newPage();
    await page.goto(`${worker.origin}/oauth/authorize?${query}`);
    await page.getByRole("button", { name: "Deny" }).click();
    await page.waitForURL(`${redirect_uri}?error=access_denied`);

    await page.goto(`${worker.origin}/oauth/authorize?${query}`);
    expect(await page.getByRole("heading").textContent()).toBe("Let Wren use your account?");
    await page.getByLabel("Username").fill("browser");
    await page.getByLabel("Password").fill("not the password");
    await page.getByRole("button", { name: "Authorize" }).click();
    expect(await page.getByRole("alert").textContent()).toContain("wrong");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await page.waitForURL(`${redirect_uri}?code=*`);

    const code = new URL(page.url()).searchParams.get("code");
    const grant = {
      grant_type: "authorization_code",
      client_id,
      client_secret,
      redirect_uri,
      code,
    };
    const link = await page.evaluate(
      async ([origin, grant]) => {
        const body = new URLSearchParams(grant);
        const token = await (await fetch(`${origin}/oauth/token`, { method: "POST", body })).json();
        const headers = { Authorization: `Bearer ${token.access_token}` };
        const home = await fetch(`${origin}/api/v1/timelines/home?limit=1`, { headers });
        return home.headers.get("Link");
      },
      [worker.origin, grant],
    );
    expect(link).toContain('rel="next"');
  });
});
