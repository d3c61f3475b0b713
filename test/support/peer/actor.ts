import { ldSign, prove } from "./document-signatures.ts";
import { type Coverage, type Scheme, signRequest } from "./http-signatures.ts";
import { ACTIVITY_JSON, CONTEXT, type Json, PUBLIC, wireCopy } from "./json.ts";
import { type Ed25519Key, generateEd25519Key, nextRsaKey, type RsaKey } from "./keys.ts";

export interface SignOptions extends Coverage {
  /** Default: `"cavage"`. */
  scheme?: Scheme | "none";
  date?: Date;
  /** Signs with that actor's private key under this actor's key id: a bad signature. */
  key?: Actor;
}

/** What an actor needs of its server. */
interface Home {
  origin: string;
  host: string;
  sharedInbox: string;
  serve(url: string, json: Json): void;
}

/** An account on a peer. In any `properties`, `undefined` leaves the default property out. */
export class Actor {
  readonly id: string;
  readonly handle: string;
  readonly keyId: string;
  readonly inbox: string;
  readonly outbox: string;
  readonly followers: string;
  document: Json = {};
  readonly peer: Home;
  #rsa!: RsaKey;
  #ed25519!: Ed25519Key;

  static async create(home: Home, name: string, properties: Json): Promise<Actor> {
    const id = properties.id ?? `${home.origin}/users/${encodeURIComponent(name)}`;
    const actor = new Actor(home, name, id);
    await actor.rotateKey();
    actor.update(properties);
    return actor;
  }

  private constructor(home: Home, name: string, id: string) {
    this.peer = home;
    this.id = id;
    this.handle = `${name}@${home.host}`;
    this.keyId = `${id}#main-key`;
    this.inbox = `${id}/inbox`;
    this.outbox = `${id}/outbox`;
    this.followers = `${id}/followers`;
    this.update({
      "@context": [
        ...CONTEXT,
        "https://www.w3.org/ns/did/v1",
        "https://w3id.org/security/multikey/v1",
      ],
      id,
      type: "Person",
      preferredUsername: name,
      inbox: this.inbox,
      outbox: this.outbox,
      followers: this.followers,
      endpoints: { sharedInbox: home.sharedInbox },
    });
    for (const url of [this.outbox, this.followers]) {
      const empty = { type: "OrderedCollection", totalItems: 0, orderedItems: [] };
      home.serve(url, { "@context": CONTEXT, id: url, ...empty });
    }
  }

  /** Replaces both keys under the same ids, and returns the new document. */
  async rotateKey(): Promise<Json> {
    [this.#rsa, this.#ed25519] = await Promise.all([nextRsaKey(this.#rsa), generateEd25519Key()]);
    const { publicKeyMultibase } = this.#ed25519;
    return this.update({
      publicKey: { id: this.keyId, owner: this.id, publicKeyPem: this.#rsa.publicKeyPem },
      assertionMethod: [
        { id: this.proofKeyId, type: "Multikey", controller: this.id, publicKeyMultibase },
      ],
    });
  }

  get proofKeyId(): string {
    return `${this.id}#ed25519-key`;
  }

  /** Changes the served document and returns it. */
  update(properties: Json): Json {
    this.document = wireCopy({ ...this.document, ...properties });
    this.peer.serve(this.id, this.document);
    return this.document;
  }

  /** A public Note, served at its id if that is on this peer. */
  note(properties: Json = {}): Json {
    const note = wireCopy({
      "@context": CONTEXT,
      id: `${this.id}/notes/${crypto.randomUUID()}`,
      type: "Note",
      attributedTo: this.id,
      content: "<p>Hello</p>",
      published: new Date().toISOString(),
      to: [PUBLIC],
      cc: [this.followers],
      ...properties,
    });
    if (String(note.id).startsWith(`${this.peer.origin}/`)) this.peer.serve(note.id, note);
    return note;
  }

  /** An activity with a fresh id. Create and Update take the audience of an embedded object. */
  activity(type: string, object: string | Json, properties: Json = {}): Json {
    const embedded = typeof object === "object" ? object : undefined;
    const audience = type === "Create" || type === "Update" ? embedded : undefined;
    // Servers state a context once, at the top; but a proof covers the object's own.
    const repeatsContext =
      !embedded?.proof && JSON.stringify(embedded?.["@context"]) === JSON.stringify(CONTEXT);
    return wireCopy({
      "@context": CONTEXT,
      id: `${this.id}/activities/${crypto.randomUUID()}`,
      type,
      actor: this.id,
      to: audience?.to,
      cc: audience?.cc,
      object: repeatsContext ? { ...embedded, "@context": undefined } : object,
      ...properties,
    });
  }

  /** A signed POST, not yet sent. A string or bytes go as they are. */
  request(
    inbox: string | URL,
    activity: Json | string | Uint8Array,
    options: SignOptions = {},
  ): Promise<Request> {
    const isRaw = typeof activity === "string" || activity instanceof Uint8Array;
    const body = isRaw ? activity : JSON.stringify(activity);
    const headers = { "content-type": ACTIVITY_JSON };
    return this.#sign(new Request(inbox, { method: "POST", headers, body }), options);
  }

  /** A signed GET, not yet sent. */
  get(url: string | URL, options: SignOptions = {}): Promise<Request> {
    return this.#sign(new Request(url, { headers: { accept: ACTIVITY_JSON } }), options);
  }

  ldSign(document: Json): Promise<Json> {
    return ldSign(wireCopy(document), { keyId: this.keyId, privateKey: this.#rsa.privateKey });
  }

  prove(document: Json): Promise<Json> {
    const { privateKey } = this.#ed25519;
    return prove(wireCopy(document), { keyId: this.proofKeyId, privateKey });
  }

  async #sign(request: Request, options: SignOptions): Promise<Request> {
    const { scheme = "cavage", date = new Date(), key = this } = options;
    // Two actors may have drawn the same key from the pool, and the signature must still be bad.
    const drewSameKey = key !== this && key.#rsa === this.#rsa;
    const { privateKey } = drewSameKey ? await nextRsaKey(this.#rsa) : key.#rsa;
    return signRequest(request, { keyId: this.keyId, privateKey }, scheme, date, options);
  }
}
