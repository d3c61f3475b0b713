import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startWorker } from "../support/live.ts";

async function start() {
  const worker = await startWorker();
  onTestFinished(worker.close);
  const { DB } = await worker.handle.getEnv();
  const rows = async (sql) => (await DB.prepare(sql).all()).results;
  const state = async () => ({
    applied: (await rows("SELECT name FROM d1_migrations ORDER BY id")).map(({ name }) => name),
    schema: await rows("SELECT type, name FROM sqlite_master ORDER BY name"),
  });
  return { worker, state };
}

test("Wrangler and the Worker apply the same migrations, and each respects the other's work", async () => {
  const [first, second] = await Promise.all([start(), start()]);
  await first.worker.createAccount("alice");
  const byWorker = await first.state();
  expect(byWorker.applied).toEqual(readdirSync("migrations").sort());
  await first.worker.handle.applyD1Migrations("DB");
  expect(await first.state()).toEqual(byWorker);

  await second.worker.handle.applyD1Migrations("DB");
  await second.worker.createAccount("alice");
  expect(await second.state()).toEqual(byWorker);
});
