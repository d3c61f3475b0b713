export { Account, Client, form } from "./clients.ts";
export type { Cost } from "./meter.ts";
export { mention, snapshot, startScene } from "./scene.ts";
export { seedFollowers, serveCrowd } from "./seed.ts";
export { ADMIN_TOKEN, startServer, type TestServer } from "./server.ts";
export { advanceClock, settle, sleep, startPeer, world } from "./world.ts";
