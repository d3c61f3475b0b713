import { expect, test } from "vitest";
import { isPassword } from "../../../src/accounts/passwords.ts";
import { png } from "../../support/sample-media.ts";
import { Client, startServer } from "../../support/server/index.ts";
import { MARKUP, signedIn, startDashboard } from "./operator.ts";

async function hasPassword(server, password: string): Promise<boolean> {
  const [{ password_hash }] = await server.rows("SELECT password_hash FROM accounts");
  return isPassword(password, password_hash);
}

test("a new server leads through the first account to an app", async () => {
  const server = await startServer({ vars: { HANDLE_HOST: "example.com" } });
  const operator = await signedIn(server);
  expect(await operator.page.text("h1")).toBe("Welcome to your server");
  const page = await operator.press("Create", { username: " ada ", password: " a long secret" });
  expect(await page.text("h1")).toBe("Open this in your app");
  expect(await page.texts(".copy")).toEqual(["fedge.example", "@ada@example.com"]);
  expect(await page.attribute("a.button", "href")).toBe(
    "https://phanpy.social/#/login?instance=fedge.example",
  );
  expect(await hasPassword(server, " a long secret")).toBe(true);
  expect(await (await operator.open("/admin")).text("h1")).toBe("Overview");
});

test("on workers.dev the first account waits for ORIGIN, and keeps what was typed", async () => {
  const origin = "https://fedge.someone.workers.dev";
  const server = await startServer({ origin });
  const operator = await signedIn(server);
  const fields = { username: "ada", display_name: MARKUP, password: "a long secret" };
  const page = await operator.press("Create", fields);
  expect(page.status).toBe(422);
  expect(await page.text("form [role=alert]")).toContain("Set the ORIGIN variable first");
  expect(await page.attribute("[name=display_name]", "value")).toBe(MARKUP);
  expect(page.html).not.toContain(fields.password);

  server.restart({ ORIGIN: origin });
  expect(await (await operator.press("Create", fields)).text("h1")).toBe("Open this in your app");
});

test("a new account takes every field, and a taken name is refused beside them", async () => {
  const { server, operator } = await startDashboard("/admin/accounts");
  const fields = { type: "Group", display_name: "Club", note: "One\r\nTwo", locked: "on" };
  const refused = await operator.press("Create", { ...fields, username: "Alice" });
  expect([refused.status, await refused.text("form [role=alert]")]).toEqual([
    409,
    "The username Alice is taken",
  ]);
  expect(await refused.text("option[selected]")).toBe("Group");
  expect(await refused.texts("input[checked]")).toHaveLength(1);

  const page = await operator.press("Create", { ...fields, username: "club" });
  expect(await page.text("[role=status]")).toBe("@club@fedge.example is ready.");
  expect(await server.admin.get("/accounts/club")).toMatchObject({
    ...fields,
    note: "One\nTwo",
    locked: true,
  });
  expect(await (await operator.open("/admin/accounts")).texts("[role=status]")).toEqual([]);
});

test("an account is edited, given a password and a token, suspended and restored", async () => {
  const { server, operator } = await startDashboard("/admin/accounts/alice");
  const alice = () => server.admin.get("/accounts/alice");
  await operator.press("Save", { display_name: MARKUP, memorial: "on" });
  expect(await alice()).toMatchObject({ display_name: MARKUP, memorial: true });
  await operator.press("Save");
  expect(await alice()).toMatchObject({ memorial: false });

  expect((await operator.press("Set the password", { password: "short" })).status).toBe(422);
  await operator.press("Set the password", { password: "long enough" });
  expect(await hasPassword(server, "long enough")).toBe(true);

  const token = await (await operator.press("Make a token")).text(".copy");
  const me = await new Client(server, token).get("/api/v1/accounts/verify_credentials");
  expect(me.username).toBe("alice");
  expect((await operator.press("Revoke", { revoked: "mistyped" })).status).toBe(422);
  await operator.press("Revoke", { revoked: token });
  const again = await new Client(server, token).request(
    "GET",
    "/api/v1/accounts/verify_credentials",
  );
  expect(again.status).toBe(401);

  await operator.press("Suspend");
  expect(await alice()).toMatchObject({ suspended: true });
  await operator.press("Lift");
  expect(await alice()).toMatchObject({ suspended: false });
});

test("an account is deleted only once its name is typed", async () => {
  const { server, operator } = await startDashboard("/admin/accounts/alice");
  expect((await operator.press("Delete", { confirmation: "yes" })).status).toBe(422);
  expect((await server.admin.get("/accounts")).items).toHaveLength(1);
  await operator.press("Delete", { confirmation: "alice" });
  expect((await server.admin.get("/accounts")).items).toEqual([]);
  expect((await operator.open("/admin/accounts/alice")).status).toBe(404);
});

test("an account names aliases, imports and exports its follows, and moves away", async () => {
  const { server, operator, peer, alice, bob } = await startDashboard(
    "/admin/accounts/alice/moving",
  );
  const state = () => server.admin.get("/accounts/alice/aliases");
  await operator.press("Save", { aliases: `@${bob.handle}\r\n` });
  expect(await state()).toMatchObject({ aliases: [bob.id] });

  const file = new TextEncoder().encode(`Account address\n${bob.handle}\nnonsense\n`);
  const report = await operator.press("Import", { file });
  expect(await report.text("[role=status]")).toContain("1 added, 0 there already, 1 not usable");
  expect(peer.receivedOfType("Follow")).toHaveLength(1);
  expect((await operator.follow("a[href$='.csv']")).html).toContain(bob.handle);

  const target = await peer.actor("alice", { alsoKnownAs: [alice.uri] });
  await operator.open("/admin/accounts/alice/moving");
  expect((await operator.press("Move", { target: target.id })).status).toBe(422);
  await operator.press("Move", { target: target.id, confirmation: "on" });
  expect(await state()).toMatchObject({ moved_to: target.id });
  await operator.press("Take followers");
  expect(await state()).toMatchObject({ moved_to: null });
});

test("an emoji is added and removed, and a file that is no picture is refused", async () => {
  const { server, operator } = await startDashboard("/admin/emoji");
  const missing = await operator.press("Add", { shortcode: "leaf" });
  expect(await missing.text("form [role=alert]")).toBe("Choose a file");
  const text = await operator.press("Add", { shortcode: "leaf", image: new Uint8Array(40) });
  expect(text.status).toBe(422);
  const page = await operator.press("Add", { shortcode: "leaf", image: png() });
  expect(await page.texts("td code")).toEqual([":leaf:"]);
  await operator.press("Remove: leaf");
  expect((await server.admin.get("/emojis")).items).toEqual([]);
});

test("a server that wants no account can go on to the overview", async () => {
  const operator = await signedIn(await startServer());
  expect(await (await operator.follow("a[href$=skip]")).text("h1")).toBe("Overview");
});

test("a refusal whose form has gone from the page is shown at the top", async () => {
  const server = await startServer();
  const operator = await signedIn(server);
  await server.createAccount("ada");
  const page = await operator.press("Create", { username: "ada", password: "a long secret" });
  expect(await page.texts("[role=alert]")).toEqual(["The username ada is taken"]);
});
