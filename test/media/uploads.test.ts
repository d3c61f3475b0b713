import { describe, expect, test } from "vitest";
import { jpegWithGps, mp3, mp4, png } from "../support/sample-media.ts";
import { advanceClock, form, startScene } from "../support/server/index.ts";

const DAY = 86_400_000;

describe.each([
  ["KV", false],
  ["R2", true],
])("media in %s", (_, r2) => {
  const files = async ({ kv, bucket }) =>
    (r2 ? (await bucket.list()).objects : (await kv.list({ prefix: "media/" })).keys).length;

  test("goes out with its type, alt text and size as displayed", async () => {
    const { server, peer, alice, bob } = await startScene({ r2 });
    await alice.followedBy(bob);
    const photo = jpegWithGps({ width: 16, height: 8, orientation: 6 });
    const uploads = [
      await alice.upload(photo, { description: "A tower", focus: "0.5,-1" }),
      await alice.upload(mp4()),
      await alice.upload(mp3()),
    ];
    expect(uploads.map(({ type }) => type)).toEqual(["image", "video", "audio"]);
    await alice.publish("", { media_ids: uploads.map(({ id }) => id) });
    const [create] = peer.receivedOfType("Create");
    expect(create.object.attachment).toMatchObject([
      {
        mediaType: "image/jpeg",
        url: uploads[0].url,
        name: "A tower",
        width: 8,
        height: 16,
        focalPoint: [0.5, -1],
      },
      { mediaType: "video/mp4", width: expect.any(Number) },
      { mediaType: "audio/mpeg" },
    ]);
    expect(await peer.verifyLdSignature(create)).toBe(true);
    expect((await (await server.fetch(uploads[0].url)).bytes()).length).toBeLessThan(photo.length);
    expect(await files(server)).toBe(3);
  });

  test("is served in ranges, cached for long, and never as a page", async () => {
    const { server, alice } = await startScene({ r2 });
    const { url } = await alice.upload(mp3(2000));
    const whole = await server.fetch(url);
    expect(Object.fromEntries(whole.headers)).toMatchObject({
      "cache-control": expect.stringContaining("immutable"),
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringContaining("sandbox"),
    });
    const bytes = await whole.bytes();
    const size = bytes.length;
    for (const [range, start, end] of [
      ["0-0", 0, 1],
      ["70000-70100", 70_000, 70_101],
      [`${size - 5}-`, size - 5, size],
      ["-7", size - 7, size],
      [`${size - 2}-${size + 9}`, size - 2, size],
    ]) {
      const part = await server.fetch(url, { headers: { Range: `bytes=${range}` } });
      expect([part.status, part.headers.get("Content-Range")]).toEqual([
        206,
        `bytes ${start}-${end - 1}/${size}`,
      ]);
      expect(await part.bytes()).toEqual(bytes.slice(start, end));
    }
    expect((await server.fetch(url, { headers: { Range: `bytes=${size}-` } })).status).toBe(416);
    expect(
      (await server.fetch(url, { headers: { "If-None-Match": whole.headers.get("ETag") } })).status,
    ).toBe(304);
  });

  test("goes with its post or with the edit that drops it, and after a day if it was never attached", async () => {
    const { server, alice } = await startScene({ r2 });
    const [dropped, deleted, kept] = [
      await alice.upload(png()),
      await alice.upload(png()),
      await alice.upload(png()),
    ];
    await alice.upload(png());
    const { id } = await alice.publish("Two", { media_ids: [dropped.id, deleted.id] });
    await alice.publish("One", { media_ids: [kept.id] });
    await alice.put(`/api/v1/statuses/${id}`, { status: "One", media_ids: [deleted.id] });
    await server.cron();
    expect(await files(server)).toBe(3);
    await alice.delete(`/api/v1/statuses/${id}?delete_media=true`);
    expect([await files(server), (await server.fetch(deleted.url)).status]).toEqual([2, 404]);
    advanceClock(2 * DAY);
    await server.cron();
    expect([await files(server), (await server.fetch(kept.url)).status]).toEqual([1, 200]);
  });
});

test("a file that is not media, is too large, is another's or is in use is refused", async () => {
  const { server, alice } = await startScene();
  const upload = (file) => alice.refusal("POST", "/api/v2/media", form({ file }));
  expect((await upload(new TextEncoder().encode("<html><script>alert(1)</script>"))).status).toBe(
    422,
  );
  expect(await upload(new Uint8Array(16 * 1024 * 1024 + 1))).toEqual({
    status: 413,
    error: expect.stringContaining("16 MiB"),
  });
  expect(await server.rows("SELECT * FROM media")).toEqual([]);

  const body = { status: "Mine", media_ids: [(await alice.upload(png())).id] };
  expect(
    (await (await server.createAccount("other")).refusal("POST", "/api/v1/statuses", body)).status,
  ).toBe(422);
  const race = await Promise.all([1, 2].map(() => alice.request("POST", "/api/v1/statuses", body)));
  expect(race.map(({ status }) => status).sort()).toEqual([200, 422]);
});

test("an upload that KV refuses is a 503", async () => {
  const { server, alice } = await startScene();
  Object.assign(server, { mayLogErrors: true }).faults.kv = true;
  expect((await alice.refusal("POST", "/api/v2/media", form({ file: png() }))).status).toBe(503);
});

test("a new file that KV does not show yet is a 503, and only later a 404", async () => {
  const { server, alice } = await startScene();
  const { url } = await alice.upload(png());
  await server.kv.delete(new URL(url).pathname.slice(1));
  const early = await server.fetch(url);
  expect([early.status, early.headers.get("Retry-After")]).toEqual([503, "60"]);
  advanceClock(DAY / 2);
  expect((await server.fetch(url)).status).toBe(404);
});

test("files that KV refuses to delete cost no writes while they wait", async () => {
  const { server, alice } = await startScene();
  await alice.upload(png());
  advanceClock(2 * DAY);
  Object.assign(server, { mayLogErrors: true }).faults.kv = true;
  await server.cron();
  expect(await server.measure(() => server.cron())).toMatchObject([{ rowsWritten: 0 }]);
  server.faults.kv = false;
  await server.cron();
  expect([await server.rows("SELECT id FROM media"), (await server.kv.list()).keys]).toEqual([
    [],
    [],
  ]);
});
