import { expect, test } from "vitest";
import { htmlToText } from "../../src/text/sanitize.ts";
import { startPeer } from "../support/server/index.ts";
import { fresh, post, register, SENDER, startInbox } from "./support.ts";

async function followedJournal() {
  const server = await startInbox({ NOTIFY: "open" });
  const journal = await server.createAccount("journal", { type: "Service" });
  const peer = startPeer();
  await journal.followedBy(await peer.actor("bob"));
  const service = await register(server, SENDER, { announce_as: "journal" });
  return {
    server,
    service,
    posts: () => peer.receivedOfType("Create").map(({ object }) => object),
  };
}

const WORK = "Work: https://repository.example/42 (cite as https://doi.example/10.5555/42)";
const RESULT = "https://reviews.example/7 (cite as https://doi.example/10.5555/7)";

test("each kind of announcement reaches the journal's followers once, in plain words", async () => {
  const { service, posts } = await followedJournal();
  for (const kind of ["review", "endorsement", "relationship", "service-result"]) {
    const document = fresh(
      `announce-${kind}`,
      kind === "review" ? { "context.name": "On hedges" } : {},
    );
    await Promise.all([post(service, document), post(service, document)]);
    await post(service, document);
  }
  expect(posts().map(({ content }) => htmlToText(content))).toEqual([
    `The desk has published a review of “On hedges”.\n\n${WORK}\nReview: ${RESULT}`,
    `The desk has endorsed a work.\n\n${WORK}\nEndorsement: ${RESULT}`,
    "The desk has linked two works (supplements).\n\nFrom: https://data.example/1\nTo: https://repository.example/42",
    `The desk has published a result about a work.\n\n${WORK}\nResult: ${RESULT}`,
  ]);
  expect(posts()[0].content).toContain('href="https://reviews.example/7"');
});

test("a sender's text stays text, and a long one is shortened", async () => {
  const { service, posts } = await followedJournal();
  const text = "@bob@peer.example #tag <b>x</b> [a](https://ad.example) **y**";
  await post(
    service,
    fresh("announce-review", {
      "actor.name": text,
      "object.id": "javascript:alert(1)",
      "object.ietf:cite-as": undefined,
      context: undefined,
    }),
  );
  const [plain] = posts();
  expect(htmlToText(plain.content)).toBe(
    `${text} has published a review of a work.\n\nReview: javascript:alert(1)`,
  );
  expect(plain.content).not.toMatch(/<(a|b|strong)\b/);
  expect(plain.tag).toEqual([]);

  const [long, url] = ["*".repeat(9000), (name) => `https://${name}.example/${"a".repeat(580)}`];
  const answer = await post(
    service,
    fresh("announce-review", {
      "actor.name": long,
      summary: long,
      context: { id: url("a"), "ietf:cite-as": url("b"), name: long },
      object: { id: url("c"), "ietf:cite-as": url("d") },
    }),
  );
  expect(answer.status).toBe(201);
  expect(posts()[1].content).toContain(`href="${url("d")}"`);
});

test("nothing is posted for a stranger, a request, or an account that is suspended or gone", async () => {
  const { server, service, posts } = await followedJournal();
  const statuses = [
    await post(server.stranger, fresh("announce-review")),
    await post(service, fresh("request-review")),
  ];
  await server.admin.patch("/accounts/journal", { suspended: true });
  statuses.push(await post(service, fresh("announce-review")));
  await server.admin.delete("/accounts/journal");
  statuses.push(await post(service, fresh("announce-review")));
  expect(statuses.map(({ status }) => status)).toEqual([201, 201, 201, 201]);
  expect(posts()).toEqual([]);
  expect((await server.admin.get("/notify/services")).items[0].announce_as).toBeNull();
});
