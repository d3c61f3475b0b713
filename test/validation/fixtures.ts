import { flatten } from "../../src/validation/index.ts";

export const AS = "https://www.w3.org/ns/activitystreams";

export const pathsOf = (tree) => flatten(tree).map(({ path }) => path);

const page = {
  id: "https://repository.example/42",
  type: ["Page", "sorg:AboutPage"],
  "ietf:cite-as": "https://doi.example/10.5555/42",
  "ietf:item": {
    id: "https://repository.example/42.pdf",
    type: ["Article", "sorg:ScholarlyArticle"],
    mediaType: "application/pdf",
  },
};
const review = {
  id: "https://reviews.example/7",
  type: ["Page", "sorg:Review"],
  "ietf:cite-as": "https://doi.example/10.5555/7",
};
const triple = {
  id: "urn:example:triple",
  type: "Relationship",
  "as:subject": "https://data.example/1",
  "as:relationship": "https://vocabulary.example/supplements",
  "as:object": page.id,
};
const answer = { object: { id: "urn:example:offer" }, inReplyTo: "urn:example:offer" };
const result = { object: review, context: page };

const PARTICULARS = {
  accept: { type: "Accept", ...answer },
  reject: { type: "Reject", ...answer },
  "tentatively-accept": { type: "TentativeAccept", ...answer },
  "tentatively-reject": { type: "TentativeReject", ...answer },
  "undo-offer": { type: "Undo", ...answer },
  "unprocessable-notification": {
    type: ["Flag", "coar-notify:UnprocessableNotification"],
    summary: "No such page",
    ...answer,
  },
  "request-review": { type: ["Offer", "coar-notify:ReviewAction"], object: page },
  "request-endorsement": { type: ["Offer", "coar-notify:EndorsementAction"], object: page },
  "announce-review": { type: ["Announce", "coar-notify:ReviewAction"], ...result },
  "announce-endorsement": { type: ["Announce", "coar-notify:EndorsementAction"], ...result },
  "announce-relationship": {
    type: ["Announce", "coar-notify:RelationshipAction"],
    object: triple,
    context: page,
  },
  "announce-service-result": { type: "Announce", ...result },
};

export const PATTERNS = Object.keys(PARTICULARS);

/** A faultless notification, then `changes` by dotted path; `undefined` removes a property. */
export function notification(pattern, changes = {}) {
  const document = structuredClone({
    "@context": [AS, "https://coar-notify.net"],
    id: "urn:uuid:6f1c2a3e-0b4d-4e5f-8a9b-0c1d2e3f4a5b",
    actor: { id: "https://sender.example/desk", type: "Organization", name: "The desk" },
    origin: { id: "https://sender.example", type: "Service", inbox: "https://sender.example/in" },
    target: {
      id: "https://receiver.example",
      type: "Service",
      inbox: "https://receiver.example/in",
    },
    ...PARTICULARS[pattern],
  });
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    const last = keys.pop();
    const holder = keys.reduce((above, key) => above[key], document);
    if (value === undefined) delete holder[last];
    else holder[last] = value;
  }
  return document;
}
