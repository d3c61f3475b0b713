export const ANN = "https://a.test/users/ann";
export const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";
export const DAY = "2024-05-01T10:00:00Z";

const emoji = {
  type: "Emoji",
  name: ":cat:",
  icon: { type: "Image", url: "https://a.test/cat.png" },
};

export const person = {
  id: ANN,
  type: "Person",
  preferredUsername: "ann",
  name: "Ann <3 :cat:",
  summary: "<p>Hello</p>",
  url: "https://a.test/@ann",
  inbox: `${ANN}/inbox`,
  outbox: `${ANN}/outbox`,
  followers: `${ANN}/followers`,
  following: `${ANN}/following`,
  featured: `${ANN}/featured`,
  endpoints: { sharedInbox: "https://a.test/inbox" },
  icon: { type: "Image", url: "https://a.test/face.png" },
  image: { type: "Image", url: "https://a.test/header.png" },
  attachment: [{ type: "PropertyValue", name: "Home", value: "<b>Here</b>" }],
  tag: [emoji],
  publicKey: { id: `${ANN}#key`, owner: ANN, publicKeyPem: "PEM" },
  manuallyApprovesFollowers: true,
  discoverable: true,
  alsoKnownAs: ["https://old.test/ann"],
  movedTo: "https://new.test/ann",
  published: DAY,
};

export const note = { id: "https://a.test/1", type: "Note", attributedTo: ANN };

export const question = {
  ...note,
  type: "Question",
  url: "https://a.test/@ann/1",
  to: [PUBLIC],
  cc: [`${ANN}/followers`],
  summary: "Food",
  sensitive: true,
  content: "<p>Tea?</p>",
  inReplyTo: "https://b.test/0",
  tag: [emoji, { type: "Mention", href: "https://b.test/bob" }, { type: "Hashtag", name: "#Tea" }],
  attachment: [
    {
      type: "Document",
      mediaType: "image/png",
      url: "https://a.test/tea.png",
      name: "A cup",
      width: 4,
      height: 3,
      focalPoint: [0.5, -1],
    },
  ],
  oneOf: [
    { type: "Note", name: "Yes", replies: { totalItems: 2 } },
    { type: "Note", name: "No", replies: { totalItems: 0 } },
  ],
  votersCount: 2,
  endTime: DAY,
  published: DAY,
};

export const like = {
  id: "https://a.test/likes/1",
  type: "Like",
  actor: ANN,
  object: "https://b.test/0",
  content: ":cat:",
  tag: [emoji],
  to: [PUBLIC],
  published: DAY,
};

export const page = {
  type: "OrderedCollectionPage",
  totalItems: 2,
  orderedItems: ["https://a.test/1", "https://a.test/2"],
  first: "https://a.test/outbox?page=1",
  next: "https://a.test/outbox?page=2",
};
