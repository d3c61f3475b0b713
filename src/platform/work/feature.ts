import type { App } from "../app.ts";
import type { Change, Task } from "./change.ts";
import { type EventType, type Handler, subscribe } from "./events.ts";

/** What a feature does without being called by a door. */
export interface Feature {
  tasks?: Task<never>[];
  listeners?: Listener[];
  /**
   * Run at every cron tick, side by side. They share its 10 ms and 50 queries, so each reads a
   * bounded number of rows from an index, writes only if it found work, and leaves slow work to tasks.
   */
  sweeps?: Sweep[];
}

export type Sweep = (app: App) => Promise<void>;

export type Listener = (app: App) => void;

/** `handler` runs before the change commits, and what it adds commits with it. */
export function on<Data>(event: EventType<Data>, handler: Handler<Change, Data>): Listener {
  return (app) => subscribe(app, event, handler);
}
