import { idOf, type Json } from "./json.ts";

/** Someone's public key, whose owner has been seen to claim it. */
export interface PublicKey {
  owner: string;
  publicKeyPem: string;
  publicKeyMultibase: string;
}

/** Finds signers' keys and remembers them by id. */
export class Keyring {
  readonly #keys = new Map<string, PublicKey>();
  readonly #load: (url: string) => Promise<Json>;

  constructor(load: (url: string) => Promise<Json>) {
    this.#load = load;
  }

  /**
   * Returns the owner of the key if `verifies` holds for it, and throws the reason otherwise.
   * A remembered key that fails is fetched again, since its owner may have replaced it.
   */
  async signer(keyId: string, verifies: (key: PublicKey) => Promise<boolean>): Promise<string> {
    const known = this.#keys.get(keyId);
    if (known && (await verifies(known))) return known.owner;
    const key = await this.#fetch(keyId);
    this.#keys.set(keyId, key);
    if (!(await verifies(key))) throw new Error(`the signature does not match the key ${keyId}`);
    return key.owner;
  }

  async #fetch(keyId: string): Promise<PublicKey> {
    const url = keyId.replace(/#.*/, "");
    const document = await this.#load(url);
    const key = [document, ...keysOf(document)].find((each) => each.id === keyId);
    if (!key) throw new Error(`${url} does not hold the key ${keyId}`);
    const owner = idOf(key.owner ?? key.controller);
    if (!owner) throw new Error(`the key ${keyId} names no owner`);
    const actor = owner === url ? document : await this.#load(owner);
    if (actor.id !== owner || !keysOf(actor).map(idOf).includes(keyId)) {
      throw new Error(`${owner} does not claim the key ${keyId}`);
    }
    return { owner, publicKeyPem: key.publicKeyPem, publicKeyMultibase: key.publicKeyMultibase };
  }
}

function keysOf(actor: Json): Json[] {
  return [actor.publicKey ?? [], actor.assertionMethod ?? []].flat();
}
