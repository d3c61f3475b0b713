import { inflateSync } from "node:zlib";
import { imageSize } from "image-size";
import { expect, test } from "vitest";
import { startServer } from "../../support/server/index.ts";

test("placeholder pictures are whole PNGs that may be cached", async () => {
  const server = await startServer();
  for (const [path, width, height] of [
    ["/assets/avatar.png", 96, 96],
    ["/assets/header.png", 1500, 500],
    ["/assets/thumbnail.png", 1200, 630],
    ["/favicon.ico", 48, 48],
  ]) {
    await (await server.fetch(path)).arrayBuffer();
    // The second answer is the one that was kept.
    const response = await server.fetch(path);
    expect(response.headers.get("Content-Type")).toBe("image/png");
    expect(response.headers.get("Cache-Control")).toContain("max-age");
    const file = Buffer.from(await response.arrayBuffer());
    expect(imageSize(file)).toMatchObject({ type: "png", width, height });
    const pixels = inflateSync(file.subarray(file.indexOf("IDAT") + 4, -16));
    expect(pixels).toHaveLength(height * (1 + width / 2));
    expect(new Set(pixels).size).toBeGreaterThan(2);
  }
});

test("robots are kept from the dashboard and the APIs", async () => {
  const server = await startServer();
  const rules = await (await server.fetch("/robots.txt")).text();
  expect(rules).toContain("Disallow: /admin\n");
  expect(rules).not.toContain("Disallow: /\n");
});
