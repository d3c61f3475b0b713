// Every request here ends in the test's own network, whatever address it names.

import { expect, test } from "vitest";
import { startPeer, startScene } from "../../support/server/index.ts";

const lookUp = (server, address) =>
  server.admin.refusal("GET", `/lookup?q=${encodeURIComponent(address)}`);
const fetched = (server) => server.costs.flatMap((cost) => cost.fetched);
const AS_JSON = { headers: { "Content-Type": "application/activity+json" } };

test("a private address is refused however it is written, also after a redirect", async () => {
  const { server, peer } = await startScene();
  const hosts = [
    "localhost",
    "LOCALHOST.",
    "a.localhost",
    "127.0.1.1:8080",
    "0x7f.1",
    "2130706433",
    "[::1]",
    "[::ffff:127.0.0.1]",
    "printer.local",
    "intranet",
  ];
  for (const host of hosts) {
    const restore = peer.route("/hop", () => Response.redirect(`http://${host}/x`, 302));
    for (const address of [`http://${host}/x`, `${peer.origin}/hop`]) {
      expect(await lookUp(server, address), host).toEqual({
        status: 422,
        error: expect.stringContaining("private address"),
      });
    }
    restore();
  }
  expect(new Set(fetched(server))).toEqual(new Set([`${peer.origin}/hop`]));
});

test("ALLOW_PRIVATE_ADDRESSES opens loopback, over http, and nothing else", async () => {
  const { server, alice } = await startScene({ vars: { ALLOW_PRIVATE_ADDRESSES: "true" } });
  const peer = startPeer("http://127.0.1.1:8080");
  const bob = await peer.actor("bob");
  await alice.publish("Hello @bob@127.0.1.1:8080");
  expect(peer.receivedOfType("Create")).toMatchObject([{ object: { tag: [{ href: bob.id }] } }]);
  expect((await lookUp(server, "http://printer.local/")).error).toContain("private address");
});

test("a fetch ends at five redirects and at 1 MiB", async () => {
  const { server, peer, bob } = await startScene();
  peer.route(
    ({ url }) => url.includes("/hop/"),
    ({ url }) => {
      const left = Number(url.split("/").at(-1)) - 1;
      return Response.redirect(left > 0 ? `${peer.origin}/hop/${left}` : bob.id, 302);
    },
  );
  expect((await server.admin.get(`/lookup?q=${peer.origin}/hop/5`)).id).toBe(bob.id);
  expect((await lookUp(server, `${peer.origin}/hop/6`)).error).toContain("more than 5 times");
  peer.route(
    "/endless",
    () =>
      new Response(
        new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65_536)) }),
        AS_JSON,
      ),
  );
  expect((await lookUp(server, `${peer.origin}/endless`)).error).toContain("1 MiB");
});

test("a document speaks only for the host that served it, and only as ActivityPub", async () => {
  const { peer, alice, bob } = await startScene();
  const impostor = startPeer("https://impostor.example");
  const note = bob.note({ content: "True" });
  impostor.serve("/copy", { ...note, content: "False" });
  expect((await alice.resolve(`${impostor.origin}/copy`)).content).toBe("True");
  impostor.serve("/own", { ...note, id: `${impostor.origin}/own` });
  expect(await alice.resolve(`${impostor.origin}/own`)).toBeUndefined();
  peer.route("/upload.json", () => Response.json({ ...note, id: `${peer.origin}/upload.json` }));
  expect(await alice.resolve(`${peer.origin}/upload.json`)).toBeUndefined();
});

test("a page leads to its ActivityPub form", async () => {
  const { peer, alice, bob } = await startScene();
  const { id } = bob.note();
  const html = `<link href="${id}" rel="alternate" type="application/activity+json">`;
  peer.route("/blog", () => new Response(html, { headers: { "Content-Type": "text/html" } }));
  expect((await alice.resolve(`${peer.origin}/blog`)).uri).toBe(id);
});

test("a handle on another host counts only if the actor's own host confirms it", async () => {
  const { peer, alice, bob } = await startScene();
  const jrd = (subject) =>
    Response.json({
      subject,
      links: [{ rel: "self", type: "application/activity+json", href: bob.id }],
    });
  for (const host of ["short.example", "claimed.example"]) {
    startPeer(`https://${host}`).route("/.well-known/webfinger", () => jrd(`acct:bob@${host}`));
  }
  peer.route("/.well-known/webfinger", () => jrd("acct:bob@short.example"));
  expect((await alice.resolve("bob@claimed.example")).acct).toBe("bob@peer.example");
  expect((await alice.resolve("@bob@short.example")).acct).toBe("bob@short.example");
});

test("a block covers a host of any length", async () => {
  const { server, peer } = await startScene();
  await server.admin.post("/blocks", { domain: "blocked.example" });
  peer.route("/hop", () => Response.redirect(`https://${"a.".repeat(5000)}blocked.example/`, 302));
  expect(await lookUp(server, `${peer.origin}/hop`)).toEqual({
    status: 422,
    error: expect.stringContaining("is blocked"),
  });
});
