// The runtime is killed outright, and started again on the same storage. Its queue is lost with it.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { startInboxes, until } from "../../bench/remotes.ts";
import { bundle, startRuntime } from "../../bench/runtime.ts";
import { FEDGE_VARS, startFedge } from "../../bench/subjects.ts";

let file = "";

beforeAll(() => {
  file = bundle("src/index.ts");
});

function newStorage(): string {
  const folder = mkdtempSync(join(tmpdir(), "fedge-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function restart(storage: string) {
  const runtime = await startRuntime(file, { vars: FEDGE_VARS, storage });
  onTestFinished(runtime.stop);
  return runtime;
}

test("killed during a fan-out, it still reaches every inbox", async () => {
  const storage = newStorage();
  const inboxes = await startInboxes();
  onTestFinished(inboxes.close);
  const audience = inboxes.urls(600);
  const first = await startFedge(file, audience, { storage });
  await first.publish();
  await until(() => inboxes.state.taken >= 60, 1);
  await first.kill();
  expect(inboxes.state.reached.size).toBeLessThan(audience.length);

  const second = await restart(storage);
  // Two minutes pass.
  await (await second.database()).prepare("UPDATE tasks SET sweep_at = sweep_at - 120000").run();
  await second.cron();
  await expect.poll(() => inboxes.state.reached.size, { timeout: 100_000 }).toBe(audience.length);
  await second.idle();
  // Only what was on the wire at the time is sent twice.
  expect(inboxes.state.taken).toBeLessThan(audience.length + 60);
});

test("killed at any point of its first migration, it comes up whole", async () => {
  const whole = await restart(newStorage());
  const started = performance.now();
  await whole.call("/health");
  const duration = performance.now() - started;
  const schemaOf = async (runtime) =>
    (
      await (
        await runtime.database()
      )
        .prepare("SELECT name, sql FROM sqlite_master ORDER BY name")
        .all()
    ).results;

  for (const share of [0.3, 0.6, 0.9]) {
    const storage = newStorage();
    const doomed = await startRuntime(file, { vars: FEDGE_VARS, storage });
    const request = doomed.call("/health").catch(() => null);
    await sleep(duration * share);
    await Promise.all([doomed.kill(), request]);
    const survivor = await restart(storage);
    expect(JSON.parse(await survivor.call("/health"))).toEqual({ ok: true, problems: [] });
    expect(await schemaOf(survivor)).toEqual(await schemaOf(whole));
  }
});
