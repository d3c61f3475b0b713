import * as fc from "fast-check";
import { expect, test } from "vitest";
import { startPeer, startServer } from "../support/server/index.ts";
import { expectSafeHtml, hostileHtml } from "../text/safe-html.ts";
import { select, visit } from "../web/pages/visit.ts";

const MARKUP = [
  "<script>alert(1)</script>",
  '"><img src=x onerror=alert(1)>',
  "<a href='JaVa&#x53;cript:alert(1)' onclick='alert(1)' style='position:fixed'>link</a>",
  "</title></style><svg onload=alert(1)></svg><iframe srcdoc='<script>alert(1)</script>'></iframe>",
  "&lt;script&gt;alert(1)&lt;/script&gt; [link](javascript:alert(1))",
  '<a href="https://peer.example/:bad:">:bad: :good:</a>',
];
const ADDRESSES = [
  "javascript:alert(1)",
  " JavaScript://peer.example/%0Aalert(1)",
  "data:text/html,<script>alert(1)</script>",
  'https://peer.example/"onerror="alert(1)',
  "https://peer.example/'onerror='alert(1)",
];

async function expectHarmlessPage(html) {
  for (const { tag, text, ...attributes } of await select(html, "body *")) {
    expect(tag).not.toMatch(/^(script|iframe|object|embed|style|base|meta|math)$/);
    for (const [name, value] of Object.entries(attributes)) {
      expect(name).not.toMatch(/^(on|style$|srcdoc$)/);
      if (/^(href|src|poster|action)$/.test(name))
        expect(value).toMatch(/^(https:\/\/|\/(?!\/)|#)/);
    }
  }
  expect(await select(html, "head :not(meta):not(link):not(title):not(style)")).toEqual([]);
}

/** Apps show `content`, `note` and a field's `value` as HTML, open the URLs, and escape the rest. */
function expectHarmlessEntity(entity) {
  JSON.stringify(entity, (key, value) => {
    if (typeof value !== "string" || value === "") return value;
    if (/^(content|note|value)$/.test(key)) expectSafeHtml(value);
    if (/(url|uri|^avatar|^header|_static)$/.test(key))
      expect(value).toMatch(/^https:\/\/[^\s"<>]+$/);
    if (key === "shortcode") expect(value).toMatch(/^[\w+-]+$/);
    return value;
  });
}

test("script in a remote post or profile reaches neither a page nor an app", async () => {
  const server = await startServer();
  const group = await server.createAccount("local", { type: "Group" });
  const peer = startPeer();
  let runs = 0;

  async function check(text, url, type) {
    const name = `far${++runs}`;
    const tag = [
      { type: "Emoji", name: ":bad:", icon: { url } },
      { type: "Emoji", name: `:${text}:`, icon: { url: `${peer.origin}/a.png` } },
      { type: "Emoji", name: ":good:", icon: { url: `${peer.origin}/a.png` } },
      { type: "Hashtag", name: `#${name}`, href: url },
      { type: "Hashtag", name: text },
      { type: "Mention", href: url, name: text },
    ];
    const shared = { name: `${text} :bad:`, summary: text, url, icon: { url }, image: url, tag };
    const far = await peer.actor(name, {
      ...shared,
      preferredUsername: `${name}${text}`,
      movedTo: url,
      attachment: [{ type: "PropertyValue", name: text, value: text }],
    });
    const follow = await group.followedBy(far);
    const parent = await group.publish("Parent");
    const note = far.note({
      ...shared,
      type,
      content: `Marker ${text}`,
      contentMap: { [text]: text },
      inReplyTo: parent.uri,
      location: { name: text },
      oneOf: [{ name: `A ${text}` }, { name: "B" }],
      attachment: [
        { type: "Link", href: url },
        { type: "Image", url, name: text },
        { type: "Video", url: `${peer.origin}/a.mp4`, name: text, icon: url, blurhash: text },
      ],
    });
    await server.receive(far, far.activity("Create", note));

    const status = await group.resolve(note.id);
    expect(status.content).toContain("Marker");
    expectHarmlessEntity(status);
    const boost = await group.post(`/api/v1/statuses/${status.id}/reblog`);
    for (const path of [parent.url, `/@local/${boost.id}`, `/tags/${name}`, "/@local/followers"]) {
      const html = await visit(server, path);
      expect(html).toContain(name);
      await expectHarmlessPage(html);
    }
    await server.receive(far, far.activity("Undo", follow));
  }

  const types = ["Note", "Article", "Event", "Page", "Video"];
  for (const [index, text] of [...MARKUP, MARKUP.join("")].entries()) {
    await check(text, ADDRESSES[index % ADDRESSES.length], types[index % types.length]);
  }
  await fc.assert(
    fc.asyncProperty(hostileHtml, fc.constantFrom(...ADDRESSES), fc.constantFrom(...types), check),
    { seed: 5, numRuns: 12, endOnFailure: true },
  );
});
