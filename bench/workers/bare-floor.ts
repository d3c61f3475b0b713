// One RSA signature and one POST with no library, and one digest for all: the least they can cost.

import { ACTIVITY_JSON, floorWorker, RSA } from "./floor-worker.ts";

const base64 = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes)));
const encode = (text) => new TextEncoder().encode(text);

export default floorWorker(async (body, privateKey) => {
  const digest = `SHA-256=${base64(await crypto.subtle.digest("SHA-256", encode(body)))}`;
  return async (inbox) => {
    const { host, pathname } = new URL(inbox);
    const date = new Date().toUTCString();
    const signed = `(request-target): post ${pathname}\nhost: ${host}\ndate: ${date}\ndigest: ${digest}`;
    const bytes = await crypto.subtle.sign(RSA, privateKey, encode(signed));
    const signature = `keyId="floor",headers="(request-target) host date digest",signature="${base64(bytes)}"`;
    const headers = { date, digest, signature, "content-type": ACTIVITY_JSON };
    return fetch(inbox, { method: "POST", headers, body });
  };
});
