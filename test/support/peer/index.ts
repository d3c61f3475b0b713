export type { Actor, SignOptions } from "./actor.ts";
export type { Scheme } from "./http-signatures.ts";
export { ACTIVITY_JSON, CONTEXT, type Json, PUBLIC } from "./json.ts";
export { type Delivery, Peer, type PeerOptions, type Rejection, type SeenRequest } from "./peer.ts";
