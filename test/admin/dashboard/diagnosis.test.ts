import { expect, test } from "vitest";
import { PUBLIC } from "../../support/peer/index.ts";
import { settle } from "../../support/server/index.ts";
import { MARKUP, startDashboard } from "./operator.ts";

async function lookUp(operator, address: string) {
  const page = await operator.open(`/admin/lookup?q=${encodeURIComponent(address)}`);
  const outcomes = (await page.texts(".steps .badge")).join(" ");
  return { page, outcomes, cause: await page.text(".steps .tone-danger .said") };
}

test("a look-up shows each step and the document, and stores no account", async () => {
  const { server, operator, peer } = await startDashboard();
  const carol = await peer.actor("carol", { name: MARKUP });
  const { page, outcomes } = await lookUp(operator, ` @${carol.handle} `);
  expect(await page.texts(".steps h2")).toEqual(["WebFinger", "Fetch", "Actor", "Key"]);
  expect(outcomes).toBe("Passed Passed Passed Passed");
  expect(JSON.parse(await page.text("pre"))).toMatchObject({ id: carol.id, name: MARKUP });
  expect(await server.rows("SELECT * FROM actors WHERE host IS NOT NULL")).toEqual([]);
  expect((await lookUp(operator, carol.note().id)).outcomes).toBe("Skipped Passed Passed Passed");
});

test("a look-up stops at the step that fails, with the cause", async () => {
  const { server, operator, peer, bob } = await startDashboard();
  const { id } = bob;
  const actor = { id, type: "Person", inbox: `${id}/inbox` };
  const expectFailure = async (address, outcomes, cause) =>
    expect(await lookUp(operator, address)).toMatchObject({
      outcomes,
      cause: expect.stringContaining(cause),
    });

  await expectFailure("nobody@peer.example", "Failed Skipped Skipped Skipped", "answered 404");
  const mend = peer.route(id, () => new Response(null, { status: 401 }));
  await expectFailure(bob.handle, "Passed Failed Skipped Skipped", "answered 401");
  mend();
  peer.serve(id, { id, type: "Person" });
  await expectFailure(bob.handle, "Passed Passed Failed Skipped", "not an actor");
  peer.serve(id, actor);
  await expectFailure(bob.handle, "Passed Passed Passed Failed", "publishes no key");
  peer.serve(id, { ...actor, publicKey: { id: `${id}#key`, publicKeyPem: "-----nonsense" } });
  await expectFailure(bob.handle, "Passed Passed Passed Failed", "not a public key");
  await server.admin.post("/blocks", { domain: peer.host });
  await expectFailure(id, "Skipped Failed Skipped Skipped", "peer.example is blocked");
});

test.each([
  ["no handle", "Give a handle"],
  ["alice@fedge.example", "on this server"],
])("a look-up of “%s” is refused beside it", async (address, cause) => {
  const { page } = await lookUp((await startDashboard()).operator, address);
  expect(await page.text("[role=alert]")).toContain(cause);
  expect(await page.attribute("[name=q]", "value")).toBe(address);
});

test("activities are listed with their JSON and with why a signature failed", async () => {
  const { server, operator, alice, bob } = await startDashboard("/admin", { TRACE: "true" });
  const follow = await alice.followedBy(bob);
  const signed = await bob.request(server.inbox, bob.activity("Like", alice.uri));
  const body = JSON.stringify(bob.activity("Like", alice.uri, { to: [PUBLIC], content: MARKUP }));
  await server.fetch(server.inbox, { method: "POST", headers: signed.headers, body });
  await settle();

  const page = await operator.open("/admin/activities?show=inbound");
  const [refused, taken] = await page.texts(".activities > li");
  expect(refused).toMatch(
    /Like.*Refused with 401.*Failed HTTP signature \(draft-cavage\).*digest/i,
  );
  expect(taken).toMatch(/Follow.*Taken with 202.*Verified HTTP signature/);
  const documents = (await page.texts("pre")).map((text) => JSON.parse(text));
  expect(documents).toMatchObject([{ content: MARKUP }, { id: follow.id }]);
  const outbound = await operator.open("/admin/activities?show=outbound");
  expect(await outbound.texts(".activities strong")).toEqual(["Accept"]);
});

test("a trace is drawn from the request through the queue to the delivery that failed", async () => {
  const { operator, alice, bob, peer } = await startDashboard("/admin", { TRACE: "true" });
  await alice.followedBy(bob);
  peer.route("/inbox", () => new Response(null, { status: 403 }));
  await alice.publish("Hello");
  await operator.open("/admin/activities");
  const page = await operator.follow(".activities a");
  expect(await page.texts(".depth-0 .span-name")).toEqual(["POST /api/v1/statuses"]);
  expect(await page.texts(".depth-1 .span-name")).toContain("task fan-out");
  expect(await page.texts(".depth-2 .span-name")).toContain("task deliver");
  expect(await page.text(".depth-3.tone-danger")).toMatch(/delivery peer.example Failed.*HTTP 403/);
  expect((await operator.open("/admin/traces/unknown")).status).toBe(404);
});

test("with tracing off, the list says how to turn it on", async () => {
  const { operator } = await startDashboard("/admin/activities");
  expect(await operator.page.text("[role=status]")).toContain("Set the variable TRACE to true");
});
