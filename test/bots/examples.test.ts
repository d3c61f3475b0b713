import { expect, test } from "vitest";
import greeter from "../../examples/greeter.ts";
import reviewService from "../../examples/review-service.ts";
import weeklyPoll from "../../examples/weekly-poll.ts";
import { advanceClock, Client } from "../support/server/index.ts";
import { notification } from "../validation/fixtures.ts";
import { postsOf, startBot } from "./support.ts";

const DAY = 86_400_000;

test("the greeter welcomes a follower and answers a mention", async () => {
  const { account, bob, mention, sent } = await startBot(greeter, { username: "greeter" });
  await account.followedBy(bob);
  const note = await mention();
  expect(sent()).toMatchObject([
    { to: [bob.id], content: expect.stringMatching(/Welcome, .*bob/) },
    { inReplyTo: note.id, content: expect.stringContaining("Hello, Bob!") },
  ]);
});

test("the weekly poll asks once a week, and tells the last result", async () => {
  const { server, account, bob, sent } = await startBot(weeklyPoll, { username: "lunch" });
  await account.followedBy(bob);
  await server.cron();
  const vote = { name: "Soup", content: undefined, inReplyTo: sent()[0].id, to: [account.uri] };
  await server.receive(bob, bob.activity("Create", bob.note(vote)));
  for (let day = 1; day <= 8; day++) {
    advanceClock(DAY);
    await server.cron();
  }
  expect(await postsOf(server)).toEqual(
    ["Week 1", "<li>Soup: 1</li>", "Week 2"].map((part) => expect.stringContaining(part)),
  );
});

test("the review service answers a registered repository by its own pattern, and no stranger", async () => {
  const options = { username: "reviews", vars: { NOTIFY: "open" } };
  const { server, peer } = await startBot(reviewService, options);
  const answers = [];
  peer.route("/ldn", async (request) => {
    answers.push(await request.json());
    return new Response(null, { status: 201 });
  });
  const origin = { id: peer.origin, inbox: `${peer.origin}/ldn`, type: "Service" };
  const target = { id: server.origin, inbox: `${server.origin}/notify/inbox`, type: "Service" };
  const { token } = await server.admin.post("/notify/services", {
    id: origin.id,
    inbox: origin.inbox,
  });
  async function ask(sender, field) {
    const id = `urn:uuid:${crypto.randomUUID()}`;
    const request = notification("request-review", { id, origin, target, field });
    const headers = { "Content-Type": "application/ld+json" };
    await new Client(server, sender).post("/notify/inbox", request, headers);
    return id;
  }
  const [wanted, unwanted] = [await ask(token, "ecology"), await ask(token, "astrology")];
  await ask(null, "ecology");
  expect(answers).toMatchObject([
    { type: "Accept", inReplyTo: wanted },
    { type: "Reject", inReplyTo: unwanted },
  ]);
  expect(await postsOf(server)).toEqual([expect.stringContaining("Now under review: <a")]);
});
