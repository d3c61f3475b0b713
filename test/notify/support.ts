import { Client, settle, startServer, world } from "../support/server/index.ts";
import { notification } from "../validation/fixtures.ts";

export const SENDER = "https://sender.example";
export const RECEIVER = "https://receiver.example";

/** A faultless notification from `SENDER` to `RECEIVER`, with an id of its own. */
export function fresh(pattern, changes = {}) {
  return notification(pattern, { id: `urn:uuid:${crypto.randomUUID()}`, ...changes });
}

export function startInbox(vars = {}, worker = undefined) {
  return startServer({ vars: { NOTIFY: "registered", ...vars }, worker });
}

/** Posts to the inbox. Gives `{status, location, headers, body}`. */
export async function post(client, document, headers = {}) {
  const response = await client.request("POST", "/notify/inbox", document, {
    "Content-Type": "application/ld+json",
    ...headers,
  });
  await settle();
  const { status } = response;
  const location = response.headers.get("Location");
  return { status, location, headers: response.headers, body: await response.json() };
}

/** Gives a client with the service's token. */
export async function register(server, id = SENDER, fields = {}) {
  const { key, token } = await server.admin.post("/notify/services", {
    id,
    inbox: `${id}/in`,
    ...fields,
  });
  return Object.assign(new Client(server, token), { key });
}

/** A remote inbox that keeps what it gets, and answers with its `status`. */
export function listen(origin) {
  const inbox = { status: 201, received: [] };
  world().hosts.set(new URL(origin).host, async (request) => {
    const { url, headers } = request;
    inbox.received.push({ url, headers: Object.fromEntries(headers), body: await request.json() });
    return new Response(null, { status: inbox.status });
  });
  return inbox;
}
