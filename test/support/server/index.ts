export { Account, Client, form } from "./clients.ts";
export type { Cost } from "./meter.ts";
export { ADMIN_TOKEN, startServer, type TestServer } from "./server.ts";
export { advanceClock, settle, sleep, startPeer, world } from "./world.ts";
