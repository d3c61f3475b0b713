import { describe, expect, test } from "vitest";
import { Peer, PUBLIC } from "./index.ts";
import { fromMultibase, toMultibase } from "./keys.ts";

async function twoPeers() {
  const network = (request) =>
    (new URL(request.url).host === here.host ? here : there).fetch(request);
  const here = new Peer("https://here.example", { network });
  const there = new Peer("https://there.example", { network });
  const [alice, bob] = [await here.actor("alice"), await here.actor("bob")];
  const create = alice.activity("Create", alice.note({ content: "<p>こんにちは</p>" }));
  const send = async (request) => (await there.fetch(await request)).status;
  return { here, there, alice, bob, create, send, inbox: there.sharedInbox };
}

/** The peer's own behaviour, which must be the same in Node and in workerd. */
export function testPeer() {
  describe.each(["cavage", "rfc9421"] as const)("with %s signatures", (scheme) => {
    test("an inbox records deliveries, and fetches the key again only after a rotation", async () => {
      const { here, there, alice, create, send, inbox } = await twoPeers();
      expect(await send(alice.request(inbox, create, { scheme }))).toBe(202);
      expect(await send(alice.request(inbox, create, { scheme }))).toBe(202);
      expect(here.requests).toHaveLength(1);
      await alice.rotateKey();
      expect(await send(alice.request(inbox, create, { scheme }))).toBe(202);
      expect(here.requests).toHaveLength(2);
      expect(there.received[0]).toMatchObject({ inbox, scheme, keyId: alice.keyId });
      expect(there.receivedOfType("Create")).toEqual([create, create, create]);
    });

    test("an inbox refuses what is altered, stale or wrongly signed, and says why", async () => {
      const { there, alice, bob, create, send, inbox } = await twoPeers();
      const { headers } = await alice.request(inbox, create, { scheme });
      const post = (url, json) =>
        new Request(url, { method: "POST", headers, body: JSON.stringify(json) });
      for (const [request, reason] of [
        [post(inbox, { ...create, to: [] }), "digest"],
        [post(`${there.origin}/other/inbox`, create), "does not match the key"],
        [alice.request(inbox, create, { scheme, key: bob }), "does not match the key"],
        [alice.request(inbox, create, { scheme, date: new Date(0) }), "date"],
        [alice.request(inbox, create, { scheme: "none" }), "not signed"],
        [bob.request(inbox, create, { scheme }), "is not the actor"],
      ]) {
        expect(await send(request)).toBe(401);
        expect(there.rejected.at(-1)?.reason).toContain(reason);
      }
      expect(there.received).toEqual([]);
    });

    test("two peers that both require signed fetches can read each other", async () => {
      const { here, there, alice, send } = await twoPeers();
      here.requireSignedFetch = there.requireSignedFetch = there.requireSignedQuery = true;
      there.serve("/page?n=2", { type: "OrderedCollectionPage" });
      expect(await send(alice.get(`${there.origin}/page?n=2`, { scheme }))).toBe(200);
      expect(await send(new Request(`${there.origin}/page?n=2`))).toBe(401);
    });
  });

  test("an inbox can take forwarded activities, skip verification and refuse a scheme", async () => {
    const { there, alice, bob, create, send, inbox } = await twoPeers();
    there.allowForwarded = true;
    expect(await send(bob.request(inbox, create))).toBe(202);
    there.verify = false;
    there.accepts = ["cavage"];
    expect(await send(alice.request(inbox, create, { key: bob }))).toBe(202);
    expect(await send(alice.request(inbox, create, { scheme: "rfc9421" }))).toBe(401);
    expect(await send(alice.request(inbox, "{"))).toBe(400);
    expect(there.received.map(({ signer }) => signer)).toEqual([bob.id, undefined]);
  });

  test("a key counts only if its owner claims it", async () => {
    const { there, alice, bob, create, send, inbox } = await twoPeers();
    bob.update({ publicKey: { ...bob.document.publicKey, owner: alice.id } });
    expect(await send(bob.request(inbox, create))).toBe(401);
    expect(there.rejected[0]?.reason).toContain("does not claim");
  });

  test.each([
    ["ldSign", "verifyLdSignature"],
    ["prove", "verifyProof"],
  ] as const)("%s holds only for the author's unaltered document", async (sign, verify) => {
    const { there, alice, bob, create } = await twoPeers();
    const signed = await alice[sign](create);
    expect(await there[verify](signed)).toBe(true);
    expect(await there[verify](await alice.ldSign(await alice.prove(create)))).toBe(true);
    const object = { ...signed.object, content: "Altered" };
    expect(await there[verify]({ ...signed, object })).toBe(false);
    expect(await there[verify](await bob[sign](create))).toBe(false);
    expect(await there[verify](create)).toBe(false);
  });

  test("actors, their WebFinger and their notes are served", async () => {
    const { here, alice, create } = await twoPeers();
    const read = async (url) => (await here.fetch(new Request(url))).json();
    const finger = await read(`${here.origin}/.well-known/webfinger?resource=acct:${alice.handle}`);
    alice.update({ name: "Alice" });
    expect(await read(finger.links[0].href)).toMatchObject({ id: alice.id, name: "Alice" });
    expect(await read(create.object.id)).toMatchObject(create.object);
    expect(create).toMatchObject({ actor: alice.id, to: [PUBLIC], cc: [alice.followers] });
  });

  test("routes answer latest first, fall through with the body intact and can be removed", async () => {
    const { there, alice, create, send, inbox } = await twoPeers();
    const removeOlder = there.route("/inbox", () => new Response(null, { status: 500 }));
    const removeNewer = there.route(inbox, () => new Response(null, { status: 503 }));
    there.route(
      ({ method }) => method === "POST",
      async (request) => void (await request.text()),
    );
    expect(await send(alice.request(inbox, create))).toBe(503);
    removeNewer();
    expect(await send(alice.request(inbox, create))).toBe(500);
    removeOlder();
    expect(await send(alice.request(inbox, create))).toBe(202);
  });

  test("base58 keeps leading zeros, which one proof in 256 has", () => {
    expect(toMultibase(Uint8Array.of(0, 0, 58))).toBe("z1121");
    expect([...fromMultibase("z1121")]).toEqual([0, 0, 58]);
  });
}
