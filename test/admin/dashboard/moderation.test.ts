import { expect, test } from "vitest";
import { MARKUP, startDashboard } from "./operator.ts";

const encode = (text: string) => new TextEncoder().encode(text);

test("a domain is blocked, exported and unblocked", async () => {
  const { server, operator } = await startDashboard("/admin/blocks");
  const refused = await operator.press("Block", { domain: "fedge.example", comment: "Oops" });
  expect(await refused.text("form [role=alert]")).toContain("would cover this server itself");
  expect(await refused.attribute("[name=comment]", "value")).toBe("Oops");

  const page = await operator.press("Block", { domain: "https://Spam.example/", comment: MARKUP });
  expect((await page.texts("#domains td")).slice(0, 2)).toEqual(["spam.example", MARKUP]);
  expect((await operator.follow("a[href$='.csv']")).html).toContain("spam.example,suspend");

  await operator.open("/admin/blocks");
  await server.admin.delete("/blocks/spam.example");
  const late = await operator.press("Unblock");
  expect(await late.text("[role=alert]")).toBe("A block of spam.example not found");
});

test("an import reports each row that cannot be used, and a long list can be walked", async () => {
  const { server, operator } = await startDashboard("/admin/blocks");
  const domains = Array.from({ length: 60 }, (_, index) => `d${index + 10}.example`);
  const page = await operator.press("Import", {
    file: encode(`${domains.join("\n")}\nb*d.example`),
  });
  expect(await page.text("[role=status]")).toContain("60 added, 0 there already, 1 not usable");
  expect((await page.texts(".screen > .table td")).slice(0, 2)).toEqual(["b*d.example", "61"]);

  const names = (shown) => shown.texts("#domains td:first-child");
  expect(await names(page)).toEqual(domains.slice(0, 50));
  expect(await names(await operator.follow("[rel=next]"))).toEqual(domains.slice(50));
  expect((await names(await operator.open("/admin/blocks?from=D68")))[0]).toBe("d68.example");
  await operator.press("Unblock: d68.example");
  expect((await server.admin.get("/blocks")).items).toHaveLength(59);
});

test("a list past the limit is refused with the limit", async () => {
  const { operator } = await startDashboard("/admin/blocks");
  const page = await operator.press("Import", { file: new Uint8Array(8 * 1024 * 1024 + 1) });
  expect([page.status, await page.text("form [role=alert]")]).toEqual([
    413,
    "The file is larger than the limit of 8 MiB",
  ]);
});

test("a remote account is suspended, and the suspension lifted", async () => {
  const { server, operator, bob } = await startDashboard("/admin/blocks");
  const suspended = async () => (await server.admin.get("/suspensions")).items;
  await operator.press("Suspend", { account: bob.handle });
  expect(await suspended()).toMatchObject([{ uri: bob.id }]);
  await operator.press("Lift");
  expect(await suspended()).toEqual([]);
});

test("a Flag shows on the overview, as text, until it is resolved", async () => {
  const { server, operator, alice, bob } = await startDashboard();
  const { uri } = await alice.publish(`Look: ${MARKUP}`);
  const content = "<b>Rude</b> &lt;img src=x&gt;";
  await server.receive(bob, bob.activity("Flag", [alice.uri, uri], { content }));
  const [{ id, comment }] = (await server.admin.get("/reports")).items;

  expect(await (await operator.open("/admin")).texts(".tile")).toContain("1 open report");
  const page = await operator.follow("td a[href^='/admin/reports/']");
  expect(await page.texts(".quote")).toEqual([comment, `Look: ${MARKUP}`]);
  expect(await page.texts("main img, main b")).toEqual([]);
  expect(await (await operator.press("Mark as resolved")).texts("tbody tr")).toEqual([]);

  await operator.open(`/admin/reports/${id}`);
  await operator.press("Reopen");
  expect(await server.admin.get(`/reports/${id}`)).toMatchObject({ state: "open" });
});

test.each([
  ["windows-1251", [0xd1, 0xef, 0xe0, 0xec], "Спам"],
  ["gbk", [0xc0, 0xac, 0xbb, 0xf8], "垃圾"],
])("a list in %s keeps its comments", async (charset, comment, text) => {
  const { server, operator } = await startDashboard("/admin/blocks");
  const file = new Uint8Array([...encode("domain,comment\nspam.example,"), ...comment]);
  await operator.press("Import", { file, charset });
  expect((await server.admin.get("/blocks")).items).toMatchObject([{ comment: text }]);
});
