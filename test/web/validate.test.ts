import { expect, test } from "vitest";
import { htmlToText } from "../../src/text/sanitize.ts";
import { form, startServer } from "../support/server/index.ts";
import { notification } from "../validation/fixtures.ts";

test("the API goes by the context unless it is told the standard", async () => {
  const { stranger } = await startServer();
  const document = notification("accept", { inReplyTo: undefined });
  expect(await stranger.post("/api/validate", document)).toMatchObject({
    valid: false,
    pattern: "accept",
    errors: { inReplyTo: { nested: {} } },
  });
  expect(await stranger.post("/api/validate?as=activitystreams", document)).toMatchObject({
    valid: true,
    pattern: null,
  });
  expect((await stranger.post("/api/validate?as=notify", { type: "Note" })).valid).toBe(false);
  expect((await stranger.refusal("POST", "/api/validate?as=rss", document)).status).toBe(422);
});

test("the API reads UTF-16, and gives the position in text that is not JSON", async () => {
  const { stranger } = await startServer();
  const text = JSON.stringify(notification("accept"));
  const utf16 = new Uint8Array(
    Uint16Array.from(`\uFEFF${text}`, (character) => character.charCodeAt(0)).buffer,
  );
  expect(await stranger.post("/api/validate", utf16)).toEqual({
    valid: true,
    pattern: "accept",
    errors: {},
    warnings: {},
  });
  expect(await stranger.refusal("POST", "/api/validate", '{\n"a": }')).toEqual({
    status: 400,
    error: expect.stringContaining("line 2, column 6"),
  });
});

async function paste(server, document) {
  const text = typeof document === "string" ? document : JSON.stringify(document);
  const response = await server.stranger.request("POST", "/validate", form({ document: text }));
  const html = await response.text();
  const findings = htmlToText(/<section[\s\S]*<\/section>/.exec(html)[0]).replace(/\s+/g, "");
  return { status: response.status, html, findings };
}

test("the page shows each finding at its place, and a missing member where it belongs", async () => {
  const server = await startServer();
  expect(await (await server.fetch("/validate")).text()).toContain("<textarea");
  const { findings } = await paste(
    server,
    notification("request-review", {
      "object.ietf:item.mediaType": "pdf",
      "target.inbox": undefined,
    }),
  );
  expect(findings).toContain("Notvalid:2errors,nowarnings");
  expect(findings).toContain('"mediaType":"pdf"ErrorExpected');
  expect(findings).toMatch(/"target":\{[^}]*"inbox":missingErrorRequired/);
});

test("the page keeps a document's text as text, and marks where JSON breaks", async () => {
  const server = await startServer();
  const markup = "</textarea><script>alert(1)</script>";
  const broken = await paste(server, `{"a": ${markup}}`);
  expect(broken.status).toBe(400);
  expect(broken.html).toContain("<mark>&lt;</mark>");
  for (const { html } of [broken, await paste(server, { [markup]: markup, id: markup })]) {
    expect(html).not.toContain("<script");
  }
});

test("in a long document, the lines with findings are still shown", async () => {
  const server = await startServer();
  const to = [...Array.from({ length: 900 }, (_, index) => `https://a.example/${index}`), 7];
  const { findings } = await paste(server, { type: "Note", to });
  expect(findings).toContain("…nofindingshere7ErrorExpected");
  expect(findings).not.toContain("a.example/899");
});
