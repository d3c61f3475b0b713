// Fedify wired to KV and Queues the usual way: built per request, with the outbox and the inbox
// both going through the queue. It stores no post.

import {
  createFederationBuilder,
  exportJwk,
  generateCryptoKeyPair,
  importJwk,
} from "@fedify/fedify";
import { Create, Endpoints, Note, Person, PUBLIC_COLLECTION } from "@fedify/vocab";

function kvStore(kv) {
  const name = (key) => JSON.stringify(key);
  return {
    get: async (key) => (await kv.get(name(key), "json")) ?? undefined,
    set: (key, value, { ttl } = {}) =>
      kv.put(
        name(key),
        JSON.stringify(value),
        ttl && { expirationTtl: Math.max(ttl.total("second"), 60) },
      ),
    delete: (key) => kv.delete(name(key)),
    async *list() {},
  };
}

function messageQueue(queue) {
  return {
    nativeRetrial: true,
    enqueue: (body) => queue.send(body, { contentType: "json" }),
    async enqueueMany(bodies) {
      for (let start = 0; start < bodies.length; start += 25) {
        await queue.sendBatch(
          bodies.slice(start, start + 25).map((body) => ({ body, contentType: "json" })),
        );
      }
    },
    listen: () => Promise.reject(new Error("A Worker cannot listen")),
  };
}

const builder = createFederationBuilder();

builder
  .setActorDispatcher("/users/{identifier}", async (ctx, identifier) => {
    const keys = await ctx.getActorKeyPairs(identifier);
    return new Person({
      id: ctx.getActorUri(identifier),
      preferredUsername: identifier,
      name: "Benchmark",
      summary: "<p>An account that is measured.</p>",
      url: new URL(`/@${identifier}`, ctx.url),
      inbox: ctx.getInboxUri(identifier),
      followers: ctx.getFollowersUri(identifier),
      endpoints: new Endpoints({ sharedInbox: ctx.getInboxUri() }),
      publicKey: keys[0].cryptographicKey,
      assertionMethods: keys.map(({ multikey }) => multikey),
    });
  })
  .setKeyPairsDispatcher(async ({ data: env }) =>
    Promise.all(
      (await env.KV.get("keys", "json")).map(async ([privateKey, publicKey]) => ({
        privateKey: await importJwk(privateKey, "private"),
        publicKey: await importJwk(publicKey, "public"),
      })),
    ),
  );

builder.setFollowersDispatcher("/users/{identifier}/followers", async ({ data: env }) => ({
  items: (await env.KV.get("inboxes", "json")).map((inbox) => ({
    id: new URL("/follower", inbox),
    inboxId: new URL(inbox),
  })),
}));

let received = 0;
builder.setInboxListeners("/users/{identifier}/inbox", "/inbox").on(Create, async (ctx, create) => {
  if (await create.getObject(ctx)) received++;
});

function build(env) {
  return builder.build({
    kv: kvStore(env.KV),
    queue: messageQueue(env.QUEUE),
    manuallyStartQueue: true,
    allowPrivateAddress: true,
  });
}

async function setUp(env, inboxes) {
  const rsa = {
    name: "RSASSA-PKCS1-v1_5",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: new Uint8Array([1, 0, 1]),
  };
  const pairs = [
    await crypto.subtle.generateKey(rsa, true, ["sign", "verify"]),
    await generateCryptoKeyPair("Ed25519"),
  ];
  const keys = await Promise.all(
    pairs.map(({ privateKey, publicKey }) => Promise.all([privateKey, publicKey].map(exportJwk))),
  );
  await env.KV.put("keys", JSON.stringify(keys));
  await env.KV.put("inboxes", JSON.stringify(inboxes));
}

function publish(ctx, content) {
  const identifier = "bench";
  const actor = ctx.getActorUri(identifier);
  const id = new URL(`/posts/${crypto.randomUUID()}`, actor);
  const audience = { to: PUBLIC_COLLECTION, cc: ctx.getFollowersUri(identifier) };
  const object = new Note({ id, attribution: actor, content, ...audience });
  return ctx.sendActivity(
    { identifier },
    "followers",
    new Create({ id: new URL("#create", id), actor, object, ...audience }),
  );
}

export default {
  async fetch(request, env) {
    const { pathname } = new URL(request.url);
    if (pathname === "/received") return Response.json(received);
    const federation = await build(env);
    if (pathname === "/set-up") await setUp(env, await request.json());
    else if (pathname === "/publish")
      await publish(federation.createContext(request, env), await request.text());
    else return federation.fetch(request, { contextData: env });
    return Response.json({});
  },

  async queue({ messages }, env) {
    const federation = await build(env);
    await Promise.all(messages.map(({ body }) => federation.processQueuedTask(env, body)));
  },
};
