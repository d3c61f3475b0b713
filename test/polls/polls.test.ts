import { expect, test } from "vitest";
import { advanceClock, startScene } from "../support/server/index.ts";

const DAY_SECONDS = 86_400;

async function scene(poll = {}) {
  const cast = await startScene();
  const { server, alice } = cast;
  await alice.followedBy(cast.bob);
  const status = await alice.publish("Which?", {
    poll: { options: ["Tea", "Coffee"], expires_in: DAY_SECONDS, ...poll },
  });
  const ballot = (voter, name) =>
    voter.activity(
      "Create",
      voter.note({ name, content: undefined, inReplyTo: status.uri, to: [alice.uri], cc: [] }),
    );
  const tally = async () => {
    const { oneOf, anyOf, votersCount } = await server.document(status.uri);
    return {
      votes: (oneOf ?? anyOf).map(({ replies }) => replies.totalItems),
      voters: votersCount,
    };
  };
  return { ...cast, status, ballot, tally };
}

test("a single-choice poll counts each voter once, even fifty times at once", async () => {
  const { server, peer, alice, bob, status, ballot, tally } = await scene();
  const [{ object }] = peer.receivedOfType("Create");
  expect(object).toMatchObject({
    type: "Question",
    oneOf: [{ name: "Tea" }, { name: "Coffee" }],
    endTime: status.poll.expires_at,
  });
  expect([object.anyOf, object.closed]).toEqual([undefined, undefined]);

  const vote = ballot(bob, "Tea");
  await Promise.all(Array.from({ length: 50 }, () => server.receive(bob, vote)));
  await server.receive(bob, ballot(bob, "Coffee"));
  await server.receive(bob, ballot(bob, "Water"));
  const local = await server.createAccount("local");
  const path = `/api/v1/polls/${status.poll.id}/votes`;
  expect((await local.refusal("POST", path, { choices: [0, 1] })).status).toBe(422);
  expect((await local.refusal("POST", path, { choices: [2] })).status).toBe(422);
  expect(status.poll).toMatchObject({ voted: true, own_votes: [] });
  expect(await local.get(`/api/v1/polls/${status.poll.id}`)).toMatchObject({ voted: false });
  expect(await local.post(path, { choices: [1] })).toMatchObject({ voted: true, own_votes: [1] });
  expect((await local.refusal("POST", path, { choices: [0] })).status).toBe(422);
  expect(await tally()).toEqual({ votes: [1, 1], voters: 2 });
  expect((await alice.notifications()).map(({ type }) => type)).toEqual(["follow"]);
});

test("a multiple-choice poll counts each choice once, and keeps its votes through an edit of its text", async () => {
  const { server, peer, alice, bob, status, ballot, tally } = await scene({ multiple: true });
  expect(peer.receivedOfType("Create")[0].object.oneOf).toBeUndefined();
  for (const name of ["Tea", "Coffee", "Tea"]) await server.receive(bob, ballot(bob, name));
  const edit = (options) =>
    alice.put(`/api/v1/statuses/${status.id}`, {
      status: "Which one?",
      poll: { options, multiple: true, expires_in: DAY_SECONDS },
    });
  await edit(["Tea", "Coffee"]);
  expect(await tally()).toEqual({ votes: [1, 1], voters: 1 });
  await edit(["Tea", "Cocoa"]);
  expect(await tally()).toEqual({ votes: [0, 0], voters: 0 });
});

test("hidden totals show nowhere until the end, even after an edit", async () => {
  const { server, peer, alice, bob, status, ballot, tally } = await scene({ hide_totals: true });
  await server.receive(bob, ballot(bob, "Tea"));
  await alice.put(`/api/v1/statuses/${status.id}`, {
    status: "Which one?",
    poll: { options: ["Tea", "Coffee"], expires_in: DAY_SECONDS },
  });
  const shown = async () => ({
    api: (await alice.get(`/api/v1/polls/${status.id}`)).options.map((one) => one.votes_count),
    document: await tally(),
    sent: peer.receivedOfType("Update").at(-1).object.oneOf[0].replies.totalItems,
    page: /<meter|%<\/span>/.test(await (await server.fetch(status.url)).text()),
  });
  expect(await shown()).toEqual({
    api: [null, null],
    document: { votes: [undefined, undefined], voters: 1 },
    sent: undefined,
    page: false,
  });
  advanceClock((DAY_SECONDS + 1) * 1000);
  await server.cron();
  expect(await shown()).toEqual({
    api: [1, 0],
    document: { votes: [1, 0], voters: 1 },
    sent: 1,
    page: true,
  });
});

test("the end goes out once as an Update, and no vote counts after it", async () => {
  const { server, peer, alice, bob, status, ballot, tally } = await scene();
  await server.receive(bob, ballot(bob, "Tea"));
  advanceClock((DAY_SECONDS + 1) * 1000);
  const late = await peer.actor("late");
  await server.receive(late, ballot(late, "Tea"));
  await server.cron();
  await server.cron();
  expect(peer.receivedOfType("Update")).toMatchObject([
    { object: { id: status.uri, closed: status.poll.expires_at, votersCount: 1 } },
  ]);
  expect(await tally()).toEqual({ votes: [1, 0], voters: 1 });
  expect((await alice.notifications())[0]).toMatchObject({
    type: "poll",
    status: { poll: { expired: true } },
  });
});

test("we vote in a remote poll, take its counts in any order, and fetch its result", async () => {
  const { server, peer, alice, bob } = await startScene();
  const options = (...votes) =>
    ["Tea", "Coffee"].map((name, index) => ({
      type: "Note",
      name,
      replies: { totalItems: votes[index] },
    }));
  const question = bob.note({
    type: "Question",
    anyOf: options(0, 0),
    endTime: new Date(Date.now() + DAY_SECONDS * 1000).toISOString(),
  });
  const { id, poll } = await alice.resolve(question.id);
  await alice.post(`/api/v1/polls/${poll.id}/votes`, { choices: [0, 1] });
  const votes = peer.received.map(({ inbox, activity: { object } }) => [
    inbox,
    object.name,
    object.inReplyTo,
    object.content,
  ]);
  expect(votes.sort()).toEqual(
    ["Coffee", "Tea"].map((name) => [bob.inbox, name, question.id, undefined]),
  );

  const status = () => alice.get(`/api/v1/statuses/${id}`);
  for (const anyOf of [options(5, 3), options(2, 1)])
    await server.receive(bob, bob.activity("Update", { ...question, anyOf }));
  expect(await status()).toMatchObject({ edited_at: null, poll: { votes_count: 8 } });
  peer.serve(question.id, { ...question, anyOf: options(9, 3) });
  advanceClock((DAY_SECONDS + 1) * 1000);
  await server.cron();
  expect((await status()).poll).toMatchObject({ expired: true, votes_count: 12 });
  expect(await alice.notifications()).toMatchObject([{ type: "poll" }]);
});
