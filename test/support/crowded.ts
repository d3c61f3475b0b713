// A server on which one account and one of its posts have drawn a crowd.

import { seedFollowers, startScene } from "./server/index.ts";

const POST_COLUMNS = `id, uri, author_id, local, type, visibility, boost_of_id, in_reply_to, cached_at,
  attachments, recipients, blind_recipients, mentions, hashtags, emojis, content_warning, sensitive, created_at, content`;
const POST_REST = "'[]', '[]', '[]', '[]', '[]', '[]', '', 0, 0, '<p>Hello</p>'";

/**
 * `alice` has `followers`, ten to a server. `fans` of them have each liked, boosted and answered
 * her `post`, and `carol` blocks and mutes as many. `neighbours` further accounts follow `bob`.
 */
export async function startCrowdedScene({ followers, fans, neighbours }) {
  const scene = await startScene();
  const { server, alice, bob } = scene;
  const carol = await server.createAccount("carol");
  const post = await alice.publish("Hello");
  const secret = await alice.publish("Between us", { visibility: "private" });
  const { id: bobId } = await carol.follow(bob);
  await seedFollowers(server, alice, followers, followers / 10);

  const crowd = `(SELECT follower_id AS id FROM follows WHERE followee_id = '${alice.id}' ORDER BY id LIMIT ${fans})`;
  const under = (prefix) => `'${prefix}' || substr(id, 3)`;
  const locals = "actors WHERE host IS NULL AND username GLOB 'n*'";
  const statements = [
    `INSERT INTO likes SELECT '${post.id}', id, '', id, NULL FROM ${crowd}`,
    `INSERT INTO posts (${POST_COLUMNS}) SELECT ${under(15)}, 'https://crowd.example/boost/' || id, id, 0,
      'Announce', 'public', '${post.id}', NULL, ${Date.now()}, ${POST_REST} FROM ${crowd}`,
    `INSERT INTO posts (${POST_COLUMNS}) SELECT ${under(16)}, 'https://crowd.example/reply/' || id, id, 0,
      'Note', 'public', NULL, '${post.uri}', ${Date.now()}, ${POST_REST} FROM ${crowd}`,
    `INSERT INTO notifications SELECT '${alice.id}', ${under(15)}, 'favourite', id, '${post.id}' FROM ${crowd}`,
    `INSERT INTO notifications SELECT followee_id, id, 'follow', follower_id, NULL FROM follows
      WHERE followee_id = '${alice.id}'`,
    `INSERT INTO blocks SELECT '${carol.id}', id, id, NULL FROM ${crowd}`,
    `INSERT INTO mutes SELECT '${carol.id}', id, id, 1, NULL FROM ${crowd}`,
    `INSERT INTO actors (id, uri, type, username, inbox, created_at)
      SELECT ${under(14)}, '${server.origin}/users/n' || id, 'Person', 'n' || id, '${server.inbox}', 0
      FROM ${crowd} LIMIT ${neighbours}`,
    `INSERT INTO accounts (id) SELECT id FROM ${locals}`,
    `INSERT INTO follows (follower_id, followee_id, id, uri, state)
      SELECT id, '${bobId}', id, uri || '#follow', 'accepted' FROM ${locals}`,
  ];
  await server.db.batch(statements.map((sql) => server.db.prepare(sql)));
  return { ...scene, carol, post, secret, bobId };
}
