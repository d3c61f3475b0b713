import { expect } from "vitest";
import { startServer } from "../support/server/index.ts";

export const ids = (items) => items.map(({ id }) => id);
export const accts = (accounts) => accounts.map(({ acct }) => acct);

/** A server with these accounts, each under its name. */
export async function community(...names: string[]) {
  const server = await startServer();
  const accounts = {};
  for (const name of names) accounts[name] = await server.createAccount(name);
  return { server, ...accounts };
}

export function linkOf(response: Response, rel: "next" | "prev"): string | undefined {
  return new RegExp(`<([^>]+)>; rel="${rel}"`).exec(response.headers.get("Link") ?? "")?.[1];
}

/** Every item of a list, by its `next` links. */
export async function walk(client, path: string) {
  const items = [];
  for (let url = path; url; ) {
    const response = await client.request("GET", url);
    expect(response.status).toBe(200);
    items.push(...(await response.json()));
    url = linkOf(response, "next");
  }
  return items;
}
