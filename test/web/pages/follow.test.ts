import { expect, test } from "vitest";
import { advanceClock, startPeer, startServer } from "../../support/server/index.ts";
import { select, texts, visit } from "./visit.ts";

async function start() {
  const server = await startServer();
  const news = await server.createAccount("news");
  const peer = startPeer();
  const submit = (handle) =>
    server.fetch("/@news/follow", { method: "POST", body: new URLSearchParams({ handle }) });
  const target = async (handle) => (await submit(handle)).headers.get("Location");
  const offer = (template) =>
    peer.route("/.well-known/webfinger", () =>
      Response.json({
        links: [
          { rel: "self", type: "application/activity+json", href: `${peer.origin}/users/me` },
          { rel: "http://ostatus.org/schema/1.0/subscribe", template },
        ],
      }),
    );
  const uri = encodeURIComponent(news.uri);
  const usual = `${peer.origin}/authorize_interaction?uri=${uri}`;
  return { server, peer, submit, target, offer, uri, usual };
}

test("a handle leads to its server's own subscribe page, however it is typed", async () => {
  const { server, target, offer, uri } = await start();
  offer("https://web.peer.example/subscribe?acct={uri}");
  for (const typed of ["me@peer.example", " @me@PEER.example ", "https://peer.example/@me"]) {
    expect(await target(typed)).toBe(`https://web.peer.example/subscribe?acct=${uri}`);
  }
  for (const path of ["/@news", "/@news/follow"]) {
    const response = await server.fetch(path);
    expect(response.headers.get("Content-Security-Policy")).toContain("form-action 'self' https:;");
    expect(await select(await response.text(), "form")).toMatchObject([
      { action: "/@news/follow" },
    ]);
  }
});

test("a bare server, or one without a usable template, gets Mastodon's path", async () => {
  const { peer, target, offer, usual } = await start();
  for (const typed of ["peer.example", "@peer.example", "https://peer.example/"]) {
    expect(await target(typed)).toBe(usual);
  }
  expect(peer.requests).toEqual([]);
  expect(await target("unknown@peer.example")).toBe(usual);
  for (const template of [
    undefined,
    7,
    "javascript:alert('{uri}')",
    "http://peer.example/{uri}",
    "https://peer.example/fixed",
    "https://peer.example/\r\nX: {uri}",
  ]) {
    offer(template);
    expect(await target("me@peer.example")).toBe(usual);
  }
});

test("what names no server comes back in the form, with the reason", async () => {
  const { server, submit } = await start();
  for (const typed of [
    "",
    "me",
    "me@",
    "a b.example",
    "javascript:alert(1)",
    '"><b>',
    "me@nodots",
  ]) {
    const response = await submit(typed);
    expect(response.status, typed).toBe(422);
    const html = await response.text();
    expect((await texts(html, ".field-error"))[0]).toContain("Enter a handle");
    expect(await select(html, "main b")).toEqual([]);
  }
  expect(server.costs.flatMap(({ fetched }) => fetched)).toEqual([]);
});

test("one address gets twenty look-ups a minute", async () => {
  const { peer, submit } = await start();
  for (let n = 0; n < 20; n++) expect((await submit("me@peer.example")).status).toBe(303);
  const refused = await submit("me@peer.example");
  expect(refused.status).toBe(429);
  expect(Number(refused.headers.get("Retry-After"))).toBeGreaterThan(0);
  expect(peer.requests).toHaveLength(20);
  advanceClock(60_000);
  expect((await submit("me@peer.example")).status).toBe(303);
});

test("our own users are told what to paste into their app", async () => {
  const { server, target } = await start();
  const shown = async (path) => texts(await visit(server, path), ".address");
  expect(await shown(await target("me@fedge.example"))).toEqual([`${server.origin}/users/news`]);

  const finger = await server.fetch("/.well-known/webfinger?resource=acct:news@fedge.example");
  const { template } = (await finger.json()).links.find((link) => link.template);
  expect(await shown(template.replace("{uri}", "acct:far@peer.example"))).toEqual([
    "@far@peer.example",
  ]);
  await visit(server, "/interact?uri=javascript:alert(1)", 400);
  await visit(server, "/interact", 400);
});
