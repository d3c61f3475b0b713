import { drawPng } from "../../../src/web/pages/assets/png.ts";

const ARTICLE = `A fedge is a fence that is alive. Willow rods are pushed into the ground in winter and woven on the diagonal, and by May the whole thing is in leaf.

## Before you plant

Rods root best when they are **freshly cut** and still dormant. Stand them in water, and keep them away from drains: willow will find them.

> Weave on the diagonal, and it sprouts along its whole length.

- Two rods to each hole, a hand apart
- Twine at every second crossing

## How many rods

Take the length in metres as \`length\`:

\`\`\`
rods = 2 * ceil(length / 0.25) + spares_for_the_ones_that_the_rabbits_will_certainly_get
\`\`\`
`;

function picture(width, height, ground, ink, inkAt) {
  return new File([drawPng({ width, height, ground, ink, inkAt })], "picture.png");
}

const waves = (width, height) =>
  picture(width, height, [226, 236, 232], [24, 78, 98], (x, y) => {
    const bands = [0.3, 0.45, 0.6, 0.76].map((level, n) => {
      const crest = height * (level + 0.06 * Math.sin((x / width) * (7 + 2 * n) + 2.1 * n));
      return Math.min(1, Math.max(0, y - crest));
    });
    return bands.reduce((sum, band) => sum + band) / 4;
  });

const moon = () =>
  picture(200, 200, [24, 58, 78], [244, 226, 170], (x, y) =>
    Math.min(60 - Math.hypot(x - 104, y - 100), Math.hypot(x - 132, y - 82) - 52),
  );

function multipart(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.append(name, value);
  return data;
}

/** Fills a running Worker with bots and a group that use all that a page can show. Gives the paths. */
export async function showcase(worker, peer) {
  const account = async (username, fields) => {
    const { token } = await worker.createAccount(username, { type: "Service", ...fields });
    const call = (method, path, body?) => worker.call(token, method, `/api${path}`, body);
    return { call, say: (status, more = {}) => call("POST", "/v1/statuses", { status, ...more }) };
  };
  const tides = await account("tides", {
    display_name: "Estuary Tides",
    note: "High and low water at the old ferry steps, twice a day. A bot: please do not navigate by it. #tides",
  });
  const almanac = await account("almanac", {
    display_name: "The Hedge Almanac",
    note: "What to plant, cut and weave this week.",
  });
  const group = await account("hedges", {
    type: "Group",
    display_name: "Hedge Layers",
    note: "Questions and pictures about living fences.",
  });
  const long = await account("a_very_long_name_for_a_bot_30c", {
    display_name: "Weiden".repeat(16),
  });
  await tides.call(
    "PATCH",
    "/v1/accounts/update_credentials",
    multipart({
      avatar: moon(),
      header: waves(1200, 400),
      "fields_attributes[0][name]": "Tables",
      "fields_attributes[0][value]": "https://tides.example/tables",
    }),
  );
  for (const each of [almanac, long]) {
    for (const followed of [tides, group]) {
      const { id } = await followed.call("GET", "/v1/accounts/verify_credentials");
      await each.call("POST", `/v1/accounts/${id}/follow`);
    }
  }

  const article = await almanac.say(ARTICLE, {
    title: "How to plant a fence that grows",
    content_type: "text/markdown",
  });
  await group.call("POST", `/v1/statuses/${article.id}/reblog`);
  await tides.call("POST", `/v1/statuses/${article.id}/reblog`);
  await tides.say("The causeway is under water.", { spoiler_text: "Flooding" });
  const description = "Four bands of water, each darker than the last";
  const file = await tides.call(
    "POST",
    "/v2/media",
    multipart({ file: waves(900, 500), description }),
  );
  const top = await tides.say("Spring tide tonight: 5.4 m at 21:12. #tides", {
    media_ids: [file.id],
  });
  const answer = await almanac.say("@tides Good for the osier beds.", { in_reply_to_id: top.id });
  const third = await tides.say("They will be wet until Thursday.", { in_reply_to_id: answer.id });
  await long.say(`${"Flechtzaun".repeat(20)}\n\nשלום, עולם!`, { in_reply_to_id: third.id });
  const { id, poll } = await tides.say("When should the morning table go out?", {
    poll: { options: ["At dawn", "At seven", "The night before"], expires_in: 86_400 },
  });
  for (const [voter, choice] of [
    [almanac, 0],
    [group, 0],
    [long, 2],
  ]) {
    await voter.call("POST", `/v1/polls/${poll.id}/votes`, { choices: [choice] });
    await voter.call("POST", `/v1/statuses/${id}/favourite`);
  }
  const harbour = await peer.actor("harbour", { type: "Service", name: "Harbour Notices" });
  const image = { type: "Image", url: file.url };
  for (const fields of [
    {
      type: "Event",
      name: "Mud walk",
      startTime: "2030-05-01T10:00:00Z",
      location: { name: "Ferry steps" },
    },
    {
      type: "Page",
      name: "New charts",
      attachment: { type: "Link", href: `https://charts.example/${"deep/".repeat(30)}` },
    },
    {
      attachment: [1, 2, 3].map((n) => ({ ...image, url: `${file.url}?${n}`, name: description })),
    },
    { sensitive: true, attachment: image },
    {
      attachment: ["Video", "Audio"].map((type) => ({
        type,
        url: `${peer.origin}/${type}`,
        name: "Waves",
      })),
    },
  ]) {
    const note = harbour.note({ tag: { type: "Hashtag", name: "#tides" }, ...fields });
    await fetch(await harbour.request(`${worker.origin}/inbox`, harbour.activity("Create", note)));
  }
  return {
    front: "/",
    profile: "/@tides",
    long: "/@a_very_long_name_for_a_bot_30c",
    thread: `/@almanac/${answer.id}`,
    article: `/@almanac/${article.id}`,
    group: "/groups/hedges",
    followers: "/@tides/followers",
    hashtag: "/tags/tides",
    follow: "/@tides/follow",
  };
}
