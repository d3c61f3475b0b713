import { expect, test } from "vitest";
import { community } from "./support.ts";

const OPEN = ["public", "unlisted"];
const ALL = [...OPEN, "private", "direct"];

/** What each may see. The stranger and the blocked were followers once, and marked what they could then. */
const MAY_SEE = {
  stranger: OPEN,
  blocked: [],
  follower: [...OPEN, "private"],
  author: ALL,
  nobody: OPEN,
};

test("every route shows each viewer what the one rule allows, and no more", async () => {
  const names = ["stranger", "blocked", "follower", "author"];
  const { server, host, ...viewers } = await community("host", ...names);
  const { author } = viewers;
  viewers.nobody = server.stranger;
  const lists = {};
  for (const name of names) {
    const viewer = viewers[name];
    if (viewer !== author)
      await viewer.post(`/api/v1/accounts/${author.id}/follow`, { notify: true });
    lists[name] = (await viewer.post("/api/v1/lists", { title: "All" })).id;
    await viewer.post(`/api/v1/lists/${lists[name]}/accounts`, { account_ids: [author.id] });
  }

  const top = await host.publish("Top");
  const posts = {};
  for (const visibility of ALL) {
    const poll = { options: ["Yes", "No"], expires_in: 600 };
    const text = `secret-${visibility} #secret`;
    const post = await author.publish(text, { visibility, poll });
    const reply = await author.publish(text, { visibility, in_reply_to_id: top.id });
    const answer = await author.publish("Answer", {
      visibility: "public",
      in_reply_to_id: post.id,
    });
    const act = (viewer, action) => viewer.request("POST", `/api/v1/statuses/${post.id}/${action}`);
    for (const name of names)
      for (const action of ["favourite", "bookmark"]) await act(viewers[name], action);
    await act(author, "pin");
    await act(author, "reblog");
    const boost = await (await act(host, "reblog")).json();
    posts[visibility] = { ...post, reply, answer, boost };
  }
  await author.post(`/api/v1/accounts/${viewers.stranger.id}/remove_from_followers`);
  await author.post(`/api/v1/accounts/${viewers.blocked.id}/block`);

  const own = (name) => name !== "nobody";
  const subscribed = (name) => name === "follower" || name === "author";
  const notDirect = (visibility) => visibility !== "direct";
  const isPublic = (visibility) => visibility === "public";
  const byId = (method, path) => [(post) => `${method} v1/${path.replace(":id", post.id)}`];
  // Each with what it would hold if there were no rule: for which viewers, and which posts.
  const routes = [
    ...["", "/history", "/context", "/favourited_by", "/reblogged_by"].map((part) =>
      byId("GET", `statuses/:id${part}`),
    ),
    byId("GET", "polls/:id"),
    [(post) => `GET v2/search?q=${post.uri}`],
    [(post) => `GET v2/search?q=${post.url}`],
    [() => `GET v1/statuses/${top.id}/context`],
    [(post) => `GET v1/statuses/${post.answer.id}/context`],
    [() => `GET v1/accounts/${author.id}/statuses?limit=40`],
    [() => `GET v1/accounts/${author.id}/statuses?pinned=true`, undefined, notDirect],
    [
      () => `GET v1/accounts/${host.id}/statuses`,
      undefined,
      (visibility) => OPEN.includes(visibility),
    ],
    [
      (post) => `GET v1/statuses/${post.boost.id}`,
      undefined,
      (visibility) => OPEN.includes(visibility),
    ],
    [() => "GET v1/timelines/public", undefined, isPublic],
    [() => "GET v1/timelines/tag/secret", undefined, isPublic],
    [() => "GET v1/timelines/home?limit=40", subscribed],
    [(_, name) => `GET v1/timelines/list/${lists[name]}`, subscribed, notDirect],
    [() => "GET v1/favourites", own],
    [() => "GET v1/bookmarks", own],
    [() => "GET v1/notifications", own, notDirect],
    [() => "GET v1/conversations", own, (visibility) => visibility === "direct"],
    [(post) => `GET v1/statuses/${post.id}/source`, (name) => name === "author"],
    ...["favourite", "unfavourite", "bookmark", "unbookmark", "mute", "unmute", "unreblog"].map(
      (action) => [...byId("POST", `statuses/:id/${action}`), own],
    ),
  ];

  const wrong = [];
  for (const [routeOf, isFor = () => true, holds = () => true] of routes) {
    for (const [name, viewer] of Object.entries(viewers)) {
      for (const visibility of ALL) {
        const post = posts[visibility];
        const route = routeOf(post, name);
        const [method, path] = route.split(" ");
        const response = await viewer.request(method, `/api/${path}`);
        const text = await response.text();
        const isSeen =
          path.includes(`/${post.id}`) && !path.includes("search")
            ? response.ok
            : text.includes(`secret-${visibility}`);
        const mayBeSeen = MAY_SEE[name].includes(visibility);
        if (
          isSeen !== (mayBeSeen && isFor(name) && holds(visibility)) ||
          (!mayBeSeen && text.includes(post.id))
        ) {
          wrong.push(`${name}, ${visibility}: ${route} gave ${response.status}`);
        }
      }
    }
  }
  expect(wrong).toEqual([]);

  for (const name of ["stranger", "blocked", "follower"]) {
    const viewer = viewers[name];
    for (const visibility of ALL.filter((one) => !MAY_SEE[name].includes(one))) {
      const { id } = posts[visibility];
      const answers = await Promise.all([
        viewer.refusal("POST", "/api/v1/statuses", { status: "Re", in_reply_to_id: id }),
        viewer.refusal("POST", `/api/v1/statuses/${id}/reblog`),
        viewer.refusal("POST", `/api/v1/polls/${id}/votes`, { choices: [0] }),
        viewer.refusal("POST", "/api/v1/reports", { account_id: author.id, status_ids: [id] }),
        viewer.refusal("DELETE", `/api/v1/statuses/${id}`),
      ]);
      expect(answers).toEqual(Array(5).fill({ status: 404, error: "Status not found" }));
    }
    const { count } = await viewer.get("/api/v1/notifications/unread_count?types[]=status");
    // Its author's own public answer to each post is news as well.
    const answers = MAY_SEE[name].includes("public") ? ALL.length : 0;
    expect(count, name).toBe(MAY_SEE[name].length + answers);
  }
  expect((await server.stranger.get(`/api/v1/statuses/${top.id}`)).replies_count).toBe(OPEN.length);
  // Two open posts, two open replies and the four answers. The table took the boosts back.
  expect((await server.stranger.get(`/api/v1/accounts/${author.id}`)).statuses_count).toBe(8);
});
