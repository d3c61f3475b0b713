// What the two floors share: one key, and one request for each inbox, six at a time.

export const RSA = {
  name: "RSASSA-PKCS1-v1_5",
  hash: "SHA-256",
  modulusLength: 2048,
  publicExponent: new Uint8Array([1, 0, 1]),
};
export const ACTIVITY_JSON = "application/activity+json";

/** `prepare(body, privateKey)` gives the function that signs and posts to one inbox. */
export function floorWorker(prepare) {
  let keys = null;
  return {
    async fetch(request) {
      const { inboxes, body } = await request.json();
      keys ??= await crypto.subtle.generateKey(RSA, true, ["sign"]);
      const post = await prepare(body, keys.privateKey);
      const waiting = inboxes.values();
      const lane = async () => {
        for (const inbox of waiting) await (await post(inbox)).arrayBuffer();
      };
      await Promise.all(Array.from({ length: 6 }, lane));
      return Response.json({});
    },
  };
}
