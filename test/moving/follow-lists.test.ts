import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { advanceClock, startPeer, startServer } from "../support/server/index.ts";

const HEADER = "Account address,Show boosts,Notify on new posts,Languages";
const IMPORT = "/accounts/alice/following/import";
const HOUR = 3_600_000;

async function setUp(...names: string[]) {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer();
  for (const name of names) await peer.actor(name);
  const exported = async () =>
    (await server.admin.request("GET", "/accounts/alice/following/export")).text();
  return { server, alice, peer, exported };
}

test("Mastodon's list of follows is followed however it was saved, and exported the same", async () => {
  const { server, peer, exported } = await setUp("bob", "dave");
  await server.createAccount("carol");
  const csv = `${HEADER}\nbob@peer.example,true,false,\ncarol@fedge.example,true,false,\ndave@peer.example,false,true,\n`;
  for (const file of [
    csv,
    Buffer.from(`\ufeffMy follows\n\n${csv.replaceAll(",", "\t").toUpperCase()}`, "utf16le"),
    csv.replaceAll(",", " ; ").replaceAll("true", "WAHR").replaceAll("false", "FALSCH"),
    "@bob@peer.example\r\nhttps://fedge.example/@carol\r\n\r\ndave@peer.example,0,1",
  ]) {
    await server.rows("DELETE FROM follows");
    expect(await server.admin.post(IMPORT, file)).toEqual({ added: 3, skipped: 0, errors: [] });
    expect(await exported()).toBe(csv);
  }
  expect(await server.admin.post(IMPORT, csv)).toEqual({ added: 0, skipped: 3, errors: [] });
  expect(peer.receivedOfType("Follow")).toHaveLength(8);
});

test("Mastodon's list of muted accounts is refused, and nobody in it is followed", async () => {
  const { server, exported } = await setUp("bob");
  const mutes = "Account address,Hide notifications\nbob@peer.example,true\n";
  expect(await server.admin.refusal("POST", IMPORT, mutes)).toEqual({
    status: 422,
    error: "This is a list of muted accounts, not of follows",
  });
  expect(await exported()).toBe(`${HEADER}\n`);
});

test("a row that cannot be used is reported with its line and cause, at once or once tried", async () => {
  const { server, peer } = await setUp("bob");
  await peer.actor("left", { movedTo: "https://new.example/left" });
  await server.admin.post("/blocks", { domain: "spam.example" });
  const rows = [
    HEADER,
    "bob",
    "bob@peer.example,maybe",
    "nobody@peer.example",
    "alice@fedge.example",
    "eve@spam.example",
    "left@peer.example",
    "bob@peer.example",
  ];
  const causes = ({ errors }) => errors.map(({ line, cause }) => [line, cause]);
  expect(causes(await server.admin.post(IMPORT, rows.join("\n")))).toEqual([
    [2, "It is not a handle such as name@example.com"],
    [3, 'Show boosts must be true or false, not "maybe"'],
  ]);
  expect(causes(await server.admin.get(IMPORT))).toEqual([
    [4, expect.stringContaining("answered 404")],
    [5, "An account cannot follow itself"],
    [6, "spam.example is blocked"],
    [7, "The account has moved to https://new.example/left"],
  ]);
  expect(peer.receivedOfType("Follow")).toHaveLength(1);
});

test("a server that is down holds up no other row, and is tried three times", async () => {
  const { server, peer } = await setUp("bob");
  await server.admin.post(IMPORT, "a@down.example\nb@back.example\nbob@peer.example");
  expect(peer.receivedOfType("Follow")).toHaveLength(1);
  expect(await server.admin.get(IMPORT)).toEqual({ waiting: 2, errors: [] });
  const back = startPeer("https://back.example");
  await back.actor("b");
  for (const _ of [2, 3]) {
    advanceClock(1.1 * HOUR);
    await server.cron();
  }
  expect(back.receivedOfType("Follow")).toHaveLength(1);
  expect(await server.admin.get(IMPORT)).toMatchObject({
    waiting: 0,
    errors: [
      { line: 1, value: "a@down.example", cause: expect.stringContaining("Could not reach") },
    ],
  });
});

test("a long list takes one queue message for each follow, and one for each four look-ups", async () => {
  const { server } = await setUp();
  const handles = [];
  for (let n = 0; n < 12; n++) {
    handles.push((await startPeer(`https://h${n}.example`).actor("bob")).handle);
  }
  const costs = await server.measure(() => server.admin.post(IMPORT, handles.join("\n")));
  expect(costs.flatMap(({ messages }) => messages)).toHaveLength(12 + 3);
  expect(Math.max(...costs.map(({ queries }) => queries))).toBeLessThan(40);
  expect(await server.rows("SELECT id FROM follows")).toHaveLength(12);
});
