/** @jsxImportSource hono/jsx */
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { errorPage, page, stylesheet } from "../../../src/web/frame/index.ts";

const site = { name: "Willow", origin: "https://willow.example" };
const render = (options = {}, body = "Hello") => page({ site, title: "A page", ...options }, body);

function policyOf(response) {
  const directives = response.headers.get("Content-Security-Policy").split("; ");
  return Object.fromEntries(
    directives.map((text) => text.split(" ")).map(([name, ...sources]) => [name, sources]),
  );
}

async function hashSource(text) {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return `'sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}'`;
}

describe("a page", () => {
  it("is a whole document with link previews at absolute addresses", async () => {
    const alternates = [{ type: "application/atom+xml", href: "/@ada.atom" }];
    const html = await render({
      lang: "de",
      description: "Two\n lines",
      canonical: "/@ada",
      image: "/media/1.png",
      alternates,
    }).text();
    expect(html).toMatch(/^<!doctype html><html lang="de"><head><meta charset="utf-8"\/>/);
    expect(html).toContain("<title>A page · Willow</title>");
    expect(html).toContain('<meta property="og:description" content="Two lines"/>');
    expect(html).toContain(
      '<meta property="og:image" content="https://willow.example/media/1.png"/>',
    );
    expect(html).toContain('<link rel="canonical" href="https://willow.example/@ada"/>');
    expect(html).toContain('<link rel="alternate" type="application/atom+xml" href="/@ada.atom"/>');
    expect(html).not.toContain("noindex");
  });

  it("shortens a long description between characters", async () => {
    const html = await render({ description: "🌿".repeat(400) }).text();
    expect(html).toContain(`<meta name="description" content="${"🌿".repeat(149)}…"/>`);
  });

  it("keeps users' text as text and leaves out addresses that are not of the web", async () => {
    const text = '"></title><script>alert(1)</script>';
    const options = {
      site: { ...site, name: text },
      title: text,
      description: text,
      lang: text,
      image: "javascript:alert(1)",
    };
    const html = await render(options, text).text();
    expect(html).not.toMatch(/<script|javascript:/);
    expect(html).toContain("&lt;script&gt;");
  });

  it("sends the caller's status and headers, but keeps its own policy", () => {
    const headers = [
      ["Set-Cookie", "a=1"],
      ["Set-Cookie", "b=2"],
      ["content-security-policy", "default-src *"],
    ];
    const response = render({ status: 422, headers });
    expect(response.status).toBe(422);
    expect(response.headers.getSetCookie()).toEqual(["a=1", "b=2"]);
    expect(response.headers.get("X-Content-Type-Options")).toBe("nosniff");
    expect(policyOf(response)).toEqual({
      "default-src": ["'none'"],
      "style-src": [expect.stringMatching(/^'sha256-/)],
      "img-src": ["'self'", "https:", "data:"],
      "media-src": ["'self'", "https:"],
      "form-action": ["'self'"],
      "frame-ancestors": ["'none'"],
      "base-uri": ["'none'"],
    });
  });

  it("allows media over http only on an http site", () => {
    const response = render({ site: { ...site, origin: "http://localhost:8787" } });
    expect(policyOf(response)["media-src"]).toContain("http:");
  });

  it("carries each sheet once, allowed by its hash", async () => {
    const sheet = stylesheet("extra", 'a > b::after {\r\n  content: "→";\r\n}');
    const response = render({ styles: [sheet, sheet] });
    const texts = [...(await response.text()).matchAll(/<style[^>]*>(.*?)<\/style>/gs)].map(
      (match) => match[1],
    );
    expect(texts.slice(1)).toEqual(['a > b::after {\ncontent: "→";\n}']);
    expect(policyOf(response)["style-src"]).toEqual(await Promise.all(texts.map(hashSource)));
  });

  it("names a sheet that would end its element, and a page with an async component", () => {
    expect(() => render({ styles: [stylesheet("odd", "</STYLE>")] })).toThrow('"odd"');
    const Late = async () => <p>Late</p>;
    expect(() => render({}, <Late />)).toThrow("async component");
  });
});

describe("where a form may lead", () => {
  it.each([
    ["https://app.example/callback?a=1;b", "https://app.example"],
    ["http://127.0.0.1:4000/", "http://127.0.0.1:4000"],
    ["https://bücher.example/", "https://xn--bcher-kva.example"],
    ["org.example.app://oauth", "org.example.app:"],
    ["https:", "https:"],
    ["http://[::1]:4000/", "http:"],
    ["https://a;script-src.example/", "https:"],
  ])("%s is allowed as %s", (address, source) => {
    expect(policyOf(render({ formAction: [address] }))["form-action"]).toEqual(["'self'", source]);
  });

  it("never adds a directive or a wildcard, whatever the address", () => {
    const text = fc.string({ unit: fc.constantFrom(..."ab.:/;,' *\r\n") });
    const address = fc
      .tuple(fc.constantFrom("", "https://", "app:"), text)
      .map((parts) => parts.join(""));
    const names = Object.keys(policyOf(render()));
    fc.assert(
      fc.property(address, (target) => {
        const policy = policyOf(render({ formAction: [target] }));
        expect(Object.keys(policy)).toEqual(names);
        expect(policy["form-action"].join(" ")).toMatch(/^'self'( [a-z0-9.:/]+)?$/);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

it("an error page gives the status, the cause and the headers, and is not indexed", async () => {
  const response = errorPage(site, 429, "Wait <1> minute", { "Retry-After": "60" });
  expect([response.status, response.headers.get("Retry-After")]).toEqual([429, "60"]);
  const html = await response.text();
  expect(html).toContain("<h1>Too many requests</h1>");
  expect(html).toContain("Wait &lt;1&gt; minute");
  expect(html).toContain('<meta name="robots" content="noindex"/>');
});
