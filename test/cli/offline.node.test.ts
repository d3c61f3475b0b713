import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { expectFailure, installPackage } from "../support/package.ts";
import { freePort, mockServer, savedForms, takePort } from "./mock.ts";

let kit: ReturnType<typeof installPackage>;
beforeAll(() => {
  kit = installPackage();
});
afterAll(() => kit.remove());

const read = (...path) => readFileSync(join(...path), "utf8");
const CONTEXT = "https://www.w3.org/ns/activitystreams";

describe("the command line", () => {
  test("without arguments, lists the commands, each of which the manual has", async () => {
    const { status, stdout } = await kit.fedge([]);
    const commands = stdout.match(/(?<=^ {2})[a-z]+/gm);
    expect(status).toBe(0);
    expect(commands).toEqual(expect.arrayContaining(["init", "account", "restore", "doctor"]));
    const manual = read("docs/cli.md");
    expect(commands.filter((name) => !new RegExp(`\`(fedge )?${name} ?`).test(manual))).toEqual([]);
  });

  test("a mistake is one line, with a suggestion", async () => {
    expectFailure(await kit.fedge(["acount"]), "Did you mean `account`?", 2);
    expectFailure(await kit.fedge(["account"]), "add, list, token");
    expectFailure(await kit.fedge(["completion"]), "Missing shell name", 2);
  });

  test("completes commands", async () => {
    expect((await kit.fedge(["completion", "bash"])).stdout).toContain("complete -F");
    expect((await kit.fedge(["completion", "bash", "feed", "re"])).stdout.trim()).toBe("remove");
  });
});

describe("init", () => {
  test("writes a project, and a second run changes nothing", async () => {
    const cwd = kit.folder();
    await kit.fedge(["init", "--name", "town"], { cwd });
    const config = read(cwd, "wrangler.toml");
    expect(config).toContain('migrations_dir = "node_modules/fedge/migrations"');
    expect(new Set(config.match(/(?<=(name|queue) = ")[^"]+/g))).toEqual(
      new Set(["town", "town-dead-letters"]),
    );
    expect(read(cwd, ".gitignore")).toContain(".dev.vars\n");
    expect(JSON.parse(read(cwd, "package.json"))).toMatchObject({
      dependencies: { fedge: expect.any(String) },
      devDependencies: { node: expect.stringMatching(/^\^24/), wrangler: expect.any(String) },
      allowScripts: { node: true, workerd: true },
    });
    const { files } = JSON.parse((await kit.fedge(["init", "--json"], { cwd })).stdout);
    expect(Object.values(files)).toEqual(Array(5).fill("kept"));
  });

  test("keeps the files, scripts and dependencies that are there", async () => {
    const own = { scripts: { start: "mine" }, devDependencies: { fedge: "file:../f.tgz" } };
    const cwd = kit.folder({
      "package.json": savedForms(JSON.stringify(own, null, "\t"))["utf-8-bom"],
      "src/index.ts": "// mine",
      "wrangler.jsonc": "{}",
      ".gitignore": "/node_modules\r\nnotes",
    });
    const { stdout } = await kit.fedge(["init"], { cwd });
    const manifest = read(cwd, "package.json");
    expect(stdout).toContain('Your own "start" script is kept');
    expect(JSON.parse(manifest)).toMatchObject(own);
    expect(JSON.parse(manifest).dependencies).toBeUndefined();
    expect(manifest).toContain('\r\n\t\t"deploy": "wrangler deploy"');
    expect(read(cwd, "src/index.ts")).toBe("// mine");
    expect(existsSync(join(cwd, "wrangler.toml"))).toBe(false);
    expect(read(cwd, ".gitignore")).toBe(
      "/node_modules\r\nnotes\r\n.wrangler/\r\n.dev.vars\r\n*.page\r\n",
    );
  });

  test("writes nothing if package.json is broken", async () => {
    const cwd = kit.folder({ "package.json": '{"name": }' });
    expectFailure(
      await kit.fedge(["init"], { cwd }),
      "package.json: The text is not JSON: at line 1",
    );
    expect(readdirSync(cwd)).toEqual(["package.json"]);
  });
});

describe("validate", () => {
  const note = { "@context": CONTEXT, type: "Note", content: "Grüße" };

  test("reads a file the same however it was saved", async () => {
    const files = savedForms(JSON.stringify(note, null, 2));
    const names = Object.keys(files);
    const { status, stdout } = await kit.fedge(["validate", ...names], { cwd: kit.folder(files) });
    expect(stdout).toBe(names.map((name) => `${name}: valid\n`).join(""));
    expect(status).toBe(0);
  });

  test("shows each finding with its path, and exits 1", async () => {
    const input = JSON.stringify({ ...note, published: "soon", tag: [{ type: "Link", href: 7 }] });
    const { status, stdout } = await kit.fedge(["validate", "-"], { input });
    expect(stdout.match(/(?<=error +)\S+(?=:)/g).sort()).toEqual(["published", "tag.0.href"]);
    expect(status).toBe(1);
  });

  test("goes on after a file that it cannot read", async () => {
    const cwd = kit.folder({ good: JSON.stringify(note) });
    const result = await kit.fedge(["validate", "--json", "absent", "good"], { cwd });
    expectFailure(result, "Cannot read absent: no such file");
    expect(JSON.parse(result.stdout)).toMatchObject([
      { file: "absent", valid: false },
      { file: "good", valid: true },
    ]);
  });
});

describe("reaching a server", () => {
  const list = (url, ...args) =>
    kit.fedge(["account", "list", "--url", url, "--token", "t", ...args]);
  const noItems = () => Response.json({ items: [], next: null });

  test("flags win over the environment, and that over .dev.vars in any encoding", async () => {
    const seen = [];
    const { origin, host } = await mockServer((request) => {
      seen.push(request.headers.get("Authorization").slice("Bearer ".length));
      return noItems();
    });
    const forms = savedForms(`ADMIN_TOKEN = "filed" # local\nORIGIN=${origin}/\n`);
    const folders = Object.values(forms).map((form) => kit.folder({ ".dev.vars": form }));
    for (const cwd of folders) await kit.fedge(["account", "list"], { cwd });
    const [cwd] = folders;
    const env = { FEDGE_ADMIN_TOKEN: " set\n", FEDGE_URL: host };
    await kit.fedge(["account", "list"], { cwd, env });
    await kit.fedge(["--token", "flagged", "account", "list"], { cwd, env });
    expect(seen).toEqual(["filed", "filed", "filed", "filed", "set", "flagged"]);
  });

  test("says what is missing or wrong", async () => {
    const closed = `http://localhost:${await freePort()}`;
    const other = await mockServer(() => new Response("<p>Hello"));
    expectFailure(await kit.fedge(["account", "list", "--url", closed]), "FEDGE_ADMIN_TOKEN");
    expectFailure(await list("ftp://localhost"), "--url must be an address");
    expectFailure(await list(closed), `Cannot reach ${closed}: connection refused`);
    expectFailure(await list(other.origin), "not as a Fedge server does");
  });

  test("the token follows neither a redirect nor a next page to another server", async () => {
    const elsewhere = await mockServer(noItems);
    const moved = await mockServer(() => Response.redirect(`${elsewhere.origin}/`, 307));
    const paged = await mockServer(({ url }) =>
      url.includes("cursor=2")
        ? Response.json({ items: [2], next: null })
        : Response.json({ items: [1], next: `${elsewhere.origin}/?cursor=2` }),
    );
    expectFailure(await list(moved.origin), `redirects to ${elsewhere.origin}`);
    expect(JSON.parse((await list(paged.origin, "--json")).stdout)).toEqual([1, 2]);
    expect(elsewhere.requests).toEqual([]);
  });

  test("remote text stays text in tables, JSON and errors", async () => {
    const name = "a\x1b[2J\r\n\x9b\x7f\u202eb";
    const listing = await mockServer(() => Response.json({ items: [{ display_name: name }] }));
    const failing = await mockServer(() => Response.json({ error: name }, { status: 422 }));
    const [table, json, error] = await Promise.all([
      list(listing.origin),
      list(listing.origin, "--json"),
      list(failing.origin),
    ]);
    expect(table.stdout).toContain("a\\u001b[2J\\u000d\\u000a\\u009b\\u007f\\u202eb\n");
    expect(JSON.parse(json.stdout)).toEqual([{ display_name: name }]);
    expectFailure(error, "a\\u001b[2J");
    expect(json.stdout + error.stderr).toMatch(/^[ -~\n]+$/);
  });
});

describe("dev", () => {
  /** Stands in for Wrangler: prints what it was given, and ends. */
  const ECHO = {
    "wrangler.toml": "# LOG_FORMAT = 'json'\n",
    "node_modules/wrangler/package.json": '{ "bin": { "wrangler": "echo.js" } }',
    "node_modules/wrangler/echo.js": "console.log(process.argv.slice(2).join(' '))",
  };

  test("the first start writes a random token that only its owner can read", async () => {
    const [cwd, other] = [kit.folder(ECHO), kit.folder(ECHO)];
    const dev = ["dev", "--port", String(await freePort())];
    await kit.fedge(dev, { cwd });
    const written = read(cwd, ".dev.vars");
    await kit.fedge(dev, { cwd });
    await kit.fedge(dev, { cwd: other });
    expect(written).toMatch(/^ADMIN_TOKEN=[0-9a-f]{48}\n$/);
    expect(statSync(join(cwd, ".dev.vars")).mode & 0o777).toBe(0o600);
    expect(read(cwd, ".dev.vars")).toBe(written);
    expect(read(other, ".dev.vars")).not.toBe(written);
  });

  test("a file without a token gets one, in an encoding that Wrangler reads", async () => {
    const cwd = kit.folder({ ...ECHO, ".dev.vars": savedForms("A=é\nB=2")["utf-16le"] });
    await kit.fedge(["dev", "--port", String(await freePort())], { cwd });
    expect(read(cwd, ".dev.vars")).toMatch(/^A=é\r\nB=2\r\nADMIN_TOKEN=\w+\r\n$/);
  });

  test("each address has its own state, and local variables are on", async () => {
    const port = await freePort();
    const { stdout } = await kit.fedge(["dev", `--port=${port}`, "--ip", "localhost"], {
      cwd: kit.folder(ECHO),
    });
    expect(stdout).toBe(
      `dev --port=${port} --ip localhost --inspector-port 0 --persist-to .wrangler/state-${port} ` +
        "--var ALLOW_PRIVATE_ADDRESSES:true --var LOG_FORMAT:pretty\n",
    );
  });

  test.each([
    { "wrangler.toml": '[vars]\nALLOW_PRIVATE_ADDRESSES = "false"' },
    { ".dev.vars": "ALLOW_PRIVATE_ADDRESSES=false" },
  ])("what is given wins over the defaults: %o", async (files) => {
    const given = `--port ${await freePort()} --persist-to here --inspector-port 9 --var LOG_FORMAT:json`;
    const cwd = kit.folder({ ...ECHO, ...files });
    expect((await kit.fedge(["dev", ...given.split(" ")], { cwd })).stdout).toBe(`dev ${given}\n`);
  });

  test("a deployed server's route does not become the local one's host", async () => {
    const toml = 'routes = [{ pattern = "social.example.com", custom_domain = true }]';
    const cwd = kit.folder({ ...ECHO, "wrangler.toml": toml });
    const { stdout } = await kit.fedge(["dev", "--port", String(await freePort())], { cwd });
    expect(stdout).toContain(" --infer-origin-from-routes=false ");
  });

  test("the token goes beside the configuration, and a .env that it hides is named", async () => {
    const cwd = kit.folder({ ...ECHO, "site/wrangler.toml": "", "site/.env": "RELAY=open" });
    const dev = ["dev", "-c", "site/wrangler.toml", "--port", String(await freePort())];
    expect((await kit.fedge(dev, { cwd })).stderr).toContain("no longer .env");
    expect(read(cwd, "site/.dev.vars")).toMatch(/^ADMIN_TOKEN=/);
  });

  test("a busy port, a bad port and a folder that is no project are one line each", async () => {
    const { port, release } = await takePort();
    onTestFinished(release);
    const cwd = kit.folder(ECHO);
    expectFailure(await kit.fedge(["dev", "--port", `${port}`], { cwd }), `Port ${port} is in use`);
    expectFailure(await kit.fedge(["dev", "--port", "x"], { cwd }), "--port must be");
    expectFailure(await kit.fedge(["dev"], { cwd: kit.folder() }), "fedge init");
  });
});
