import {
  generateCryptoKeyPair,
  signJsonLd,
  signObject,
  signRequest,
  verifyJsonLd,
  verifyObject,
  verifyRequest,
} from "@fedify/fedify";
import { Create, CryptographicKey, Multikey, Note, Person } from "@fedify/vocab";
import { preloadedContexts } from "@fedify/vocab-runtime";
import { describe, expect, test } from "vitest";
import { Peer } from "./index.ts";

const home = new Peer("https://fedify.example");
const peer = new Peer("https://peer.example", { network: home.fetch });
const alice = await peer.actor("alice");

async function load(url) {
  const document = preloadedContexts[url] ?? (await (await peer.fetch(new Request(url))).json());
  return { contextUrl: null, documentUrl: url, document };
}
const loaders = { documentLoader: load, contextLoader: load };

const specs = [
  ["cavage", "draft-cavage-http-signatures-12"],
  ["rfc9421", "rfc9421"],
] as const;

describe("Fedify accepts the peer's", () => {
  const create = alice.activity("Create", alice.note({ content: "<p>héllo</p>" }));

  test.each(specs)("%s requests", async (scheme, spec) => {
    for (const request of [
      await alice.request(home.sharedInbox, create, { scheme }),
      await alice.get(`${home.origin}/outbox`, { scheme }),
    ]) {
      expect((await verifyRequest(request, { ...loaders, spec }))?.id?.href).toBe(alice.keyId);
    }
  });

  test("LD signatures", async () => {
    expect(await verifyJsonLd(await alice.ldSign(create), loaders)).toBe(true);
  });

  test("proofs", async () => {
    const verified = await verifyObject(Create, await alice.prove(create), loaders);
    expect(verified?.id?.href).toBe(create.id);
  });
});

describe("the peer accepts Fedify's", async () => {
  const id = new URL("/users/bob", home.origin);
  const [keyId, proofKeyId] = [new URL("#main-key", id), new URL("#multikey-1", id)];
  const rsa = await generateCryptoKeyPair("RSASSA-PKCS1-v1_5");
  const ed25519 = await generateCryptoKeyPair("Ed25519");
  const bob = new Person({
    id,
    publicKey: new CryptographicKey({ id: keyId, owner: id, publicKey: rsa.publicKey }),
    assertionMethod: new Multikey({ id: proofKeyId, controller: id, publicKey: ed25519.publicKey }),
  });
  home.serve(id.href, await bob.toJsonLd(loaders));
  const object = new Note({ id: new URL("/notes/1", id), content: "héllo" });
  const create = new Create({ id: new URL("/creates/1", id), actor: id, object });
  const json = await create.toJsonLd(loaders);

  test.each(specs)("%s requests", async (scheme, spec) => {
    peer.requireSignedFetch = true;
    peer.serve("/outbox?page=2", { type: "OrderedCollectionPage" });
    for (const request of [
      new Request(alice.inbox, { method: "POST", body: JSON.stringify(json) }),
      new Request(`${peer.origin}/outbox?page=2`),
    ]) {
      await peer.fetch(await signRequest(request, rsa.privateKey, keyId, { spec }));
    }
    expect(peer.rejected).toEqual([]);
    expect(peer.received.at(-1)).toMatchObject({ scheme, signer: id.href, activity: json });
  });

  test("cavage requests with a query only while it is lenient: Fedify signs no query", async () => {
    const strict = new Peer("https://strict.example", { network: home.fetch });
    strict.requireSignedFetch = strict.requireSignedQuery = true;
    await strict.fetch(
      await signRequest(new Request(`${strict.origin}/outbox?page=2`), rsa.privateKey, keyId),
    );
    expect(strict.rejected[0]?.reason).toContain("does not match the key");
  });

  test("LD signatures", async () => {
    const signed = await signJsonLd(json, rsa.privateKey, keyId, loaders);
    expect(await peer.verifyLdSignature(signed)).toBe(true);
  });

  test("proofs", async () => {
    const signed = await signObject(create, ed25519.privateKey, proofKeyId, loaders);
    expect(await peer.verifyProof(await signed.toJsonLd(loaders))).toBe(true);
  });
});
