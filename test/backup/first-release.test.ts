// These pages are as the first release writes them. They must never be edited: a release that
// changes a table has to go on reading them.

import { expect, test } from "vitest";
import { startServer } from "../support/server/index.ts";
import { pageOf, restoreAll } from "./support.ts";

const ORIGIN = "https://fedge.example";
const ALICE = "1790000000000000001";
const BOB = "1790000000000000002";
const POST = "1790000000000000003";
const MANIFEST = {
  origin: ORIGIN,
  handle_host: "fedge.example",
  created_at: "2026-12-21T00:00:00.000Z",
  fedge: "0.1.0",
  migrations: ["0001_core.sql"],
};
const TABLES = [
  {
    table: "actors",
    columns: "id uri type username host handle_host name inbox created_at",
    rows: [
      [
        ALICE,
        `${ORIGIN}/users/alice`,
        "Person",
        "alice",
        null,
        null,
        "Alice",
        `${ORIGIN}/users/alice/inbox`,
        179e10,
      ],
      [
        BOB,
        "https://peer.example/bob",
        "Person",
        "bob",
        "peer.example",
        "peer.example",
        "",
        "https://peer.example/inbox",
        179e10,
      ],
    ],
  },
  { table: "accounts", columns: "id note password_hash", rows: [[ALICE, "", null]] },
  {
    table: "follows",
    columns: "follower_id followee_id id uri state inbox",
    rows: [[BOB, ALICE, BOB, null, "accepted", "https://peer.example/inbox"]],
  },
  {
    table: "posts",
    columns:
      "id uri author_id local type visibility recipients blind_recipients mentions content_warning sensitive hashtags emojis attachments created_at content",
    rows: [
      [
        POST,
        `${ORIGIN}/users/alice/statuses/${POST}`,
        ALICE,
        1,
        "Note",
        "public",
        "[]",
        "[]",
        "[]",
        "",
        0,
        "[]",
        "[]",
        "[]",
        179e10,
        "<p>Hello</p>",
      ],
    ],
  },
];

test("a backup in the first format restores, with defaults for the columns that it lacks", async () => {
  const parts = [
    MANIFEST,
    ...TABLES.map((part) => ({ ...part, columns: part.columns.split(" ") })),
  ];
  const pages = parts.map((part, index) =>
    pageOf({
      backup: "1790000000000000009",
      number: index + 1,
      cursor: index === 0 ? null : `to-${index + 1}`,
      next: index === TABLES.length ? null : `to-${index + 2}`,
      done: index,
      total: TABLES.length,
      ...part,
    }),
  );
  const server = await startServer({ origin: ORIGIN });
  await restoreAll(server, pages);
  expect(await server.stranger.get(`/api/v1/statuses/${POST}`)).toMatchObject({
    content: "<p>Hello</p>",
    account: { display_name: "Alice", followers_count: 1, statuses_count: 1, locked: false },
  });
});
