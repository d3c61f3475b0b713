import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { form, startServer } from "../support/server/index.ts";

const HEADER = "#domain,#severity,#reject_media,#reject_reports,#public_comment,#obfuscate";
const CSV = `${HEADER}
spam.example,suspend,false,false,"Spam, café",false
bücher.example,suspend,true,true,,false
`;
const DOMAINS = ["spam.example", "xn--bcher-kva.example"];

async function blocksOf(server) {
  const blocks = [];
  for (let next = "/blocks?limit=500"; next; ) {
    const page = await server.admin.get(next);
    blocks.push(...page.items.map(({ domain, comment }) => [domain, comment]));
    next = page.next;
  }
  return blocks;
}

const withDelimiter = (delimiter) => CSV.replace(/,(?! )/g, delimiter);

test("Mastodon's CSV gives the same blocks however it was saved", async () => {
  const server = await startServer();
  for (const [name, file] of Object.entries({
    clean: CSV,
    "no #": CSV.replaceAll("#", ""),
    "no header": CSV.replace(`${HEADER}\n`, ""),
    "byte-order mark": `\ufeff${CSV}`,
    "UTF-16": Buffer.from(`\ufeff${CSV}`, "utf16le"),
    "Windows-1252": Buffer.from(CSV, "latin1"),
    semicolons: `sep=;\n${withDelimiter(";")}`,
    tabs: withDelimiter("\t"),
    spaces: withDelimiter(" , "),
    CRLF: CSV.replaceAll("\n", "\r\n"),
    CR: CSV.replaceAll("\n", "\r"),
    capitals: CSV.replace(/#\w+|\S+\.example,suspend/g, (text) => text.toUpperCase()),
    "empty rows": `\n${CSV.replaceAll("\n", "\n,,,,,\n \n")}`,
    title: `"Bad" servers; by us, 2026\n\n${CSV}`,
    "title like a header": `Domains\n${CSV}`,
    decorated: CSV.replace("spam.example", "https://spam.example/about").replace("bü", "*.bü"),
    "other order": 'Comment;Domain\n"Spam, café";spam.example\n;bücher.example',
    "plain list": "# Our list\nspam.example # Spam, café\n\n  bücher.example  ",
    form: form({ file: Buffer.from(CSV) }),
  })) {
    const result = await server.admin.post("/blocks/import", file);
    expect(result, name).toEqual({ added: 2, skipped: 0, errors: [] });
    expect(await blocksOf(server), name).toEqual([
      [DOMAINS[0], "Spam, café"],
      [DOMAINS[1], ""],
    ]);
    await server.rows("DELETE FROM domain_blocks");
  }
});

test("another code page is read as the request names it", async () => {
  const server = await startServer();
  const file = Uint8Array.from([0xf1, 0xef, 0xe0, 0xec, 0x2e, 0xf0, 0xf4]);
  await server.admin.post("/blocks/import", file, {
    "Content-Type": "text/csv; charset=windows-1251",
  });
  expect(await blocksOf(server)).toEqual([[new URL("https://спам.рф").host, ""]]);
});

test("each row that cannot be used is reported with its line and cause", async () => {
  const server = await startServer();
  const rows = [
    "early.example",
    "domain,severity,public_comment",
    'good.example,suspend,"two\nlines"',
    "sp*m.example,suspend",
    "quiet.example,silence",
    "",
    "fedge.example",
    "bob@spam.example",
    "https://big.example/@bob",
    "1.2.2026",
    "10.0.0.0/8",
    "b?cher.example",
    ",suspend",
    "GOOD.example",
  ];
  const result = await server.admin.post("/blocks/import", rows.join("\r\n"));
  expect(result).toMatchObject({ added: 1, skipped: 1 });
  expect(result.errors.map(({ line, value, cause }) => `${line} ${value}: ${cause}`)).toEqual([
    "1 early.example: It is above the header",
    "5 sp*m.example: The name is obfuscated with *",
    '6 quiet.example: The severity "silence" is not applied; only suspend is',
    "8 fedge.example: A block of it would cover this server itself",
    "9 bob@spam.example: It names an account, not a domain",
    "10 https://big.example/@bob: It names an account, not a domain",
    "11 1.2.2026: It is not a domain name or an IP address",
    "12 10.0.0.0/8: A range of addresses cannot be blocked",
    "13 b?cher.example: It is not a domain name or an IP address",
    "14 : The domain is missing",
  ]);
});

test("a file that cannot be read safely is refused whole", async () => {
  const server = await startServer();
  for (const [file, status, cause] of [
    ['domain,comment\na.example,\nb.example,"open\nc.example,', 422, "Line 3: a quoted cell"],
    [Uint8Array.from([0x50, 0x4b, 3, 4, 20, 0]), 422, "workbook"],
    [Buffer.concat([Buffer.from("bücher.example\n"), Buffer.from([0xe9])]), 400, "not valid UTF-8"],
    ["", 422, "empty"],
    ["a.example\n".repeat(100_002), 413, "100000 rows"],
    [new Uint8Array(8 * 1024 * 1024 + 1), 413, "8 MiB"],
  ]) {
    expect(await server.admin.refusal("POST", "/blocks/import", file)).toEqual({
      status,
      error: expect.stringContaining(cause),
    });
  }
  expect(await blocksOf(server)).toEqual([]);
});

test("ten thousand rows take a few queries and one written row each, and none the second time", async () => {
  const server = await startServer();
  await server.admin.get("/blocks");
  const rows = Array.from(
    { length: 10_000 },
    (_, n) => `h${n}.example,suspend,false,false,Spam,false`,
  );
  const file = [HEADER, ...rows].join("\n");
  const costOf = async (expected) => {
    const costs = await server.measure(async () =>
      expect(await server.admin.post("/blocks/import", file)).toEqual({ ...expected, errors: [] }),
    );
    return costs.map(({ queries, rowsWritten }) => ({ queries, rowsWritten }));
  };
  expect(await costOf({ added: 10_000, skipped: 0 })).toEqual([
    { queries: 2, rowsWritten: 10_000 },
  ]);
  expect(await costOf({ added: 0, skipped: 10_000 })).toEqual([{ queries: 2, rowsWritten: 0 }]);
  expect(await blocksOf(server)).toHaveLength(10_000);
});

test("the export imports again, and no comment in it is a formula", async () => {
  const server = await startServer();
  const comments = ["=1+1", "@SUM(A1)", "-2", "'+3", 'a;=4,"b"\n=5', "#6", "'tis"];
  for (const [n, comment] of comments.entries()) {
    await server.admin.post("/blocks", { domain: `h${n}.example`, comment });
  }
  await server.admin.post("/blocks", { domain: "2606:2800:220:1::1" });
  const csv = await (await server.admin.request("GET", "/blocks/export")).text();
  expect(csv).toContain(`${HEADER}\n`);
  expect(csv).toContain("h0.example,suspend,false,false,'=1+1,false\n");
  expect(csv).not.toMatch(/[,;\n]"?[=+\-@]/);

  const other = await startServer({ origin: "https://other.example" });
  expect(await other.admin.post("/blocks/import", csv)).toEqual({
    added: 8,
    skipped: 0,
    errors: [],
  });
  expect(await blocksOf(other)).toEqual(await blocksOf(server));
});
