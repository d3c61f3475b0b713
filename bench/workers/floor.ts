// The least that a delivery can cost: one RSA signature and one POST.

const RSA = {
  name: "RSASSA-PKCS1-v1_5",
  hash: "SHA-256",
  modulusLength: 2048,
  publicExponent: new Uint8Array([1, 0, 1]),
};
const base64 = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes)));
const encode = (text) => new TextEncoder().encode(text);
let keys = null;

export default {
  async fetch(request) {
    const { inboxes, body } = await request.json();
    keys ??= await crypto.subtle.generateKey(RSA, false, ["sign"]);
    const digest = `SHA-256=${base64(await crypto.subtle.digest("SHA-256", encode(body)))}`;
    const waiting = inboxes.values();
    const lane = async () => {
      for (const inbox of waiting) {
        const { host, pathname } = new URL(inbox);
        const date = new Date().toUTCString();
        const signed = `(request-target): post ${pathname}\nhost: ${host}\ndate: ${date}\ndigest: ${digest}`;
        const bytes = await crypto.subtle.sign(RSA, keys.privateKey, encode(signed));
        const signature = `keyId="floor",headers="(request-target) host date digest",signature="${base64(bytes)}"`;
        const headers = { date, digest, signature, "content-type": "application/activity+json" };
        await (await fetch(inbox, { method: "POST", headers, body })).arrayBuffer();
      }
    };
    await Promise.all(Array.from({ length: 6 }, lane));
    return Response.json({});
  },
};
