import { expect, vi } from "vitest";
import { item, rss } from "../../feeds/samples.ts";
import { PUBLIC } from "../../support/peer/index.ts";
import { png } from "../../support/sample-media.ts";
import { notification } from "../../validation/fixtures.ts";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 200 });

/** Gives a live Worker something to show on every screen, and gives each screen's path. */
export async function showcase(worker, [peer, flaky]): Promise<Record<string, string>> {
  const { admin, origin } = worker;
  const garden = await worker.createAccount("garden", { display_name: "The willow garden" });
  await worker.createAccount("almanac", { type: "Service", display_name: "Almanac" });
  const publish = (status) => worker.call(garden.token, "POST", "/api/v1/statuses", { status });
  const send = async (actor, activity) =>
    expect((await fetch(await actor.request(`${origin}/inbox`, activity))).status).toBe(202);

  const [reader, moderator] = [await peer.actor("reader"), await flaky.actor("moderator")];
  for (const actor of [reader, moderator]) await send(actor, actor.activity("Follow", garden.uri));
  const first = await publish("The hedge along the stream has come into leaf.");
  await eventually(() => expect(flaky.receivedOfType("Create")).toHaveLength(1));
  flaky.route("/inbox", () => new Response("Down for maintenance until noon", { status: 503 }));
  await publish("Cuttings are ready. Bring a bucket on Saturday.");
  await eventually(async () => expect((await admin("GET", "/deliveries")).items).toHaveLength(1));
  const [{ trace_id: trace }] = (await admin("GET", "/activities?direction=outbound")).items;

  const content = "This looks like an advertisement.";
  await send(moderator, moderator.activity("Flag", [garden.uri, first.uri], { content }));
  await send(reader, reader.activity("Follow", PUBLIC));
  const { headers } = await reader.request(`${origin}/inbox`, reader.activity("Like", first.uri));
  const body = JSON.stringify(reader.activity("Like", first.uri));
  await fetch(`${origin}/inbox`, { method: "POST", headers, body });

  peer.route("/feed", () => new Response(rss(item("old"))));
  const feed = await admin("POST", "/feeds", { url: `${peer.origin}/feed`, username: "almanac" });
  peer.route("/feed", () => new Response(null, { status: 404 }));
  await admin("POST", `/feeds/${feed.id}/check`);

  await admin("POST", "/blocks", { domain: "spam.example", comment: "Nothing but spam" });
  await admin("POST", "/blocks", { domain: `${"long".repeat(15)}.example` });
  await admin("POST", "/suspensions", { account: (await peer.actor("pest")).id });
  const emoji = new FormData();
  emoji.set("shortcode", "leaf");
  emoji.set("image", new File([png()], "leaf.png"));
  await admin("POST", "/emojis", emoji);

  const service = { id: "https://sender.example", inbox: "https://sender.example/inbox" };
  const { token } = await admin("POST", "/notify/services", service);
  await worker.call(token, "POST", "/notify/inbox", notification("request-review"));
  const [thread] = (await admin("GET", "/notify/threads")).items;
  const [report] = (await admin("GET", "/reports")).items;

  const plain = "accounts emoji backup deliveries activities reports blocks feeds relay notify";
  return {
    overview: "/admin",
    ...Object.fromEntries(plain.split(" ").map((name) => [name, `/admin/${name}`])),
    account: "/admin/accounts/garden",
    app: "/admin/accounts/editor/app",
    moving: "/admin/accounts/garden/moving",
    trace: `/admin/traces/${trace}`,
    lookup: `/admin/lookup?q=${reader.handle}`,
    "lookup-failed": `/admin/lookup?q=nobody@${peer.host}`,
    report: `/admin/reports/${report.id}`,
    thread: `/admin/notify/threads/${thread.id}`,
    send: "/admin/notify/send",
  };
}
