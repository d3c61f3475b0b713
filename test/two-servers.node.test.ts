import { afterAll, beforeAll, expect, test } from "vitest";
import { startWorker } from "./support/live.ts";

let one = null;
let other = null;

beforeAll(async () => {
  const vars = { AUTHORIZED_FETCH: "true" };
  [one, other] = await Promise.all([startWorker(vars), startWorker(vars)]);
});

afterAll(() => Promise.all([one?.close(), other?.close()]));

async function follow(server, { token }, handle) {
  const found = await server.call(token, "GET", `/api/v2/search?resolve=true&q=${handle}`);
  const [{ id }] = found.accounts;
  await server.call(token, "POST", `/api/v1/accounts/${id}/follow`);
  await expect
    .poll(() => server.call(token, "GET", `/api/v1/accounts/relationships?id[]=${id}`), {
      timeout: 60_000,
    })
    .toMatchObject([{ following: true }]);
}

test("two servers that demand signed fetches follow each other and exchange posts", async () => {
  const news = await one.createAccount("news");
  const reader = await other.createAccount("reader");
  await follow(other, reader, news.handle);
  await follow(one, news, reader.handle);

  await one.call(news.token, "POST", "/api/v1/statuses", {
    status: "Hello",
    visibility: "private",
  });
  await other.call(reader.token, "POST", "/api/v1/statuses", { status: "Hello back" });

  for (const [server, { token }] of [
    [one, news],
    [other, reader],
  ]) {
    const contents = async () =>
      (await server.call(token, "GET", "/api/v1/timelines/home"))
        .map(({ content }) => content)
        .sort();
    await expect.poll(contents, { timeout: 60_000 }).toEqual(["<p>Hello back</p>", "<p>Hello</p>"]);
  }
});
