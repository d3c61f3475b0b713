import { expect, test } from "vitest";
import { successorOf } from "../../backup/support.ts";
import { item, rss } from "../../feeds/samples.ts";
import { fresh, listen, post, RECEIVER, SENDER } from "../../notify/support.ts";
import { join, subscribers } from "../../relay/scene.ts";
import { advanceClock, Client } from "../../support/server/index.ts";
import { signedIn, startDashboard } from "./operator.ts";

test("relay subscribers are approved and rejected", async () => {
  const { server, operator } = await startDashboard("/admin", { RELAY: "approve" });
  await join(server, "good");
  const bad = await join(server, "bad");
  await operator.open("/admin/relay?show=pending");
  await operator.press("Approve: https://good.example");
  const page = await operator.press("Reject: https://bad.example");
  expect(await page.texts("tbody tr")).toEqual([]);
  expect(await subscribers(server)).toMatchObject([{ state: "accepted" }]);
  expect(bad.peer.receivedOfType("Reject")).toHaveLength(1);
});

test("a feed that starts failing shows on the overview until it works again", async () => {
  const { server, operator, peer } = await startDashboard("/admin/feeds");
  const feed = { url: `${peer.origin}/feed`, username: "@alice" };
  expect(await (await operator.press("Add", feed)).text("form [role=alert]")).toContain("404");
  peer.route("/feed", () => new Response(rss(item("old"))));
  expect(await (await operator.press("Add", feed)).texts("td .badge")).toEqual(["Working"]);

  peer.route("/feed", () => new Response(null, { status: 500 }));
  advanceClock(60_000);
  await server.cron();
  expect(await (await operator.open("/admin")).text()).toMatch(/Failing feeds.*answered 500/);
  expect(await (await operator.press("Check now")).text("[role=alert]")).toContain("answered 500");

  peer.route("/feed", () => new Response(rss(item("new"), item("old"))));
  const checked = await operator.press("Check now");
  expect(await checked.text("[role=status]")).toBe("The feed has 1 new entry.");
  await operator.press("Remove");
  expect((await server.admin.get("/feeds")).items).toEqual([]);
  expect(await (await operator.open("/admin")).text()).not.toContain("Failing feeds");
});

test("a Notify service is registered, its request is read, and it is removed", async () => {
  const { server, operator } = await startDashboard("/admin/notify", { NOTIFY: "registered" });
  const service = { id: SENDER, inbox: `${SENDER}/in`, ip_ranges: "192.0.2.0/24, 198.51.100.7" };
  const registered = await operator.press("Register", { ...service, send_token: "their-secret" });
  expect(await registered.texts("td")).toContain("192.0.2.0/24, 198.51.100.7");
  expect(registered.html).not.toContain("their-secret");
  const request = fresh("request-review");
  await post(new Client(server, await registered.text(".copy")), request);

  await operator.open("/admin/notify?show=requested");
  const thread = await operator.follow("td a");
  expect(await thread.text("h1")).toBe("Request review");
  expect(JSON.parse(await thread.text("pre"))).toEqual(request);
  await operator.open("/admin/notify");
  await operator.press("Remove");
  expect((await server.admin.get("/notify/services")).items).toEqual([]);
});

test("a notification is sent, and one that is not valid comes back with the cause", async () => {
  const { operator } = await startDashboard("/admin/notify/send");
  const inbox = listen(RECEIVER);
  expect((await operator.press("Send", { notification: "{" })).status).toBe(400);
  const faulty = JSON.stringify(fresh("request-review", { id: undefined }));
  const refused = await operator.press("Send", { notification: faulty });
  expect(await refused.text("form [role=alert]")).toContain("not valid. id:");
  expect(await refused.text("textarea")).toBe(faulty);

  const request = fresh("request-review");
  const page = await operator.press("Send", { notification: JSON.stringify(request) });
  expect(await page.text("h1")).toBe("Request review");
  expect(inbox.received).toMatchObject([{ body: request }]);
});

test("a backup is saved and restored a file at a time, and a restore can be abandoned", async () => {
  const { server, operator } = await startDashboard("/admin/backup");
  expect(await operator.page.text()).toContain("This server is in use");
  const screen = operator.page;
  const pages = [];
  for (
    let saved = await operator.press("Save the first");
    saved.headers.has("Content-Disposition");
  ) {
    pages.push(new TextEncoder().encode(saved.html));
    expect(saved.headers.get("Content-Disposition")).toContain(`0${pages.length}.page`);
    operator.page = screen;
    saved = await operator.press("Save the next");
  }
  expect(await operator.page.text()).toMatch(
    new RegExp(`all of 000001.page to 0+${pages.length}.page`),
  );

  const successor = await successorOf(server);
  const restorer = await signedIn(successor, "/admin/backup");
  await restorer.press("Restore", { page: pages[0] });
  const early = await restorer.press("Restore", { page: pages[2] });
  expect(await early.text("form [role=alert]")).toContain("Page 2 is missing");
  await restorer.press("Abandon");
  for (const page of pages) await restorer.press("Restore", { page });
  expect(await restorer.page.text("h1")).toBe("Overview");
  expect(await successor.admin.get("/accounts")).toEqual(await server.admin.get("/accounts"));

  restorer.cookies.set("fedge-admin", operator.cookies.get("fedge-admin"));
  expect(await (await restorer.open("/admin")).text("h1")).toBe("Sign in");
});
