// One RSA signature and one POST, as Fedify makes them.

import { signRequest } from "@fedify/fedify/sig";
import { ACTIVITY_JSON, floorWorker } from "./floor-worker.ts";

const KEY_ID = new URL("https://floor.example/actor#main-key");

export default floorWorker((body, privateKey) => async (inbox) => {
  const headers = { "content-type": ACTIVITY_JSON };
  const request = new Request(inbox, { method: "POST", headers, body });
  return fetch(await signRequest(request, privateKey, KEY_ID));
});
