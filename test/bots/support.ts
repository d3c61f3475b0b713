import { PUBLIC } from "../support/peer/index.ts";
import { startPeer, startServer } from "../support/server/index.ts";

/** A server with the account `bot`, and Bob on a peer. `worker` is hooks, or a whole Worker. */
export async function startBot(worker, { username = "bot", vars = {} } = {}) {
  const server = await startServer({
    vars,
    worker: worker.fetch ? () => worker : { hooks: worker },
  });
  const account = await server.createAccount(username, { type: "Service" });
  const peer = startPeer();
  const bob = await peer.actor("bob", { name: "Bob" });

  /** Delivers a post that mentions the bot, and gives it. */
  async function mention(fields = {}, author = bob) {
    const tag = [{ type: "Mention", href: account.uri }];
    const note = author.note({ to: [PUBLIC], cc: [account.uri], tag, ...fields });
    await server.receive(author, author.activity("Create", note));
    return note;
  }
  const sent = () => peer.receivedOfType("Create").map(({ object }) => object);
  return { server, account, peer, bob, mention, sent };
}

export async function postsOf(server): Promise<string[]> {
  const rows = await server.rows("SELECT content FROM posts WHERE local ORDER BY id");
  return rows.map(({ content }) => content);
}
