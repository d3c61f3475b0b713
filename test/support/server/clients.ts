import { expect } from "vitest";
import { settle } from "./world.ts";

/** Calls a JSON API. A `FormData` or `URLSearchParams` body goes as it is, any other as JSON. */
export class Client {
  readonly server;
  readonly token: string | null;
  readonly #prefix: string;

  constructor(server, token: string | null, prefix = "") {
    this.server = server;
    this.token = token;
    this.#prefix = prefix;
  }

  /** The response, whatever its status. */
  request(method: string, path: string, body?, headers = {}): Promise<Response> {
    const isRaw =
      [FormData, URLSearchParams, Uint8Array].some((type) => body instanceof type) ||
      typeof body === "string";
    return this.server.fetch(path.startsWith("/") ? this.#prefix + path : path, {
      method,
      headers: {
        ...(this.token && { Authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && !isRaw && { "Content-Type": "application/json" }),
        ...headers,
      },
      body: isRaw || body === undefined ? body : JSON.stringify(body),
    });
  }

  /** The JSON of an answer that must be a success. After a write, waits for what follows. */
  async call(method: string, path: string, body?, headers?) {
    const response = await this.request(method, path, body, headers);
    const text = await response.text();
    expect(response.ok, `${method} ${path}: ${response.status} ${text}`).toBe(true);
    if (method !== "GET") await settle();
    return JSON.parse(text);
  }

  /** `{status, error}` of an answer that should be a refusal. */
  async refusal(method: string, path: string, body?, headers?) {
    const response = await this.request(method, path, body, headers);
    return { status: response.status, error: (await response.json()).error };
  }

  get = (path: string) => this.call("GET", path);
  post = (path: string, body?, headers?) => this.call("POST", path, body, headers);
  put = (path: string, body?) => this.call("PUT", path, body);
  patch = (path: string, body?) => this.call("PATCH", path, body);
  delete = (path: string, body?) => this.call("DELETE", path, body);
}

export function form(fields: Record<string, string | Uint8Array>): FormData {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    data.append(name, typeof value === "string" ? value : new File([value], "file"));
  }
  return data;
}

/** A local account, as its app sees it. */
export class Account extends Client {
  readonly id: string;
  readonly username: string;
  readonly uri: string;
  readonly inbox: string;
  /** With its leading `@`. */
  readonly handle: string;

  constructor(server, { id, username, uri, handle, token }) {
    super(server, token);
    Object.assign(this, { id, username, uri, handle, inbox: `${uri}/inbox` });
  }

  publish(status: string, fields = {}) {
    return this.post("/api/v1/statuses", { status, ...fields });
  }

  upload(file: Uint8Array, fields = {}) {
    return this.post("/api/v2/media", form({ file, ...fields }));
  }

  home() {
    return this.get("/api/v1/timelines/home");
  }

  notifications() {
    return this.get("/api/v1/notifications");
  }

  /** The account or status at a handle or URL, fetched if need be. */
  async resolve(address: string) {
    const found = await this.get(`/api/v2/search?resolve=true&q=${encodeURIComponent(address)}`);
    await settle();
    return found.accounts[0] ?? found.statuses[0];
  }

  /** Follows another account, or a peer's actor, who then accepts. Gives the account entity. */
  async follow(other) {
    const account = await this.resolve(other.uri ?? other.id);
    await this.post(`/api/v1/accounts/${account.id}/follow`);
    if (!(other instanceof Account)) {
      const request = other.peer.receivedOfType("Follow").at(-1);
      await this.server.receive(other, other.activity("Accept", request));
    }
    return account;
  }

  /** A peer's actor follows this account. Gives the Follow. */
  async followedBy(actor) {
    const follow = actor.activity("Follow", this.uri);
    await this.server.receive(actor, follow);
    return follow;
  }
}
