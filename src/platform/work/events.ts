import { type App, perIsolate } from "../app.ts";

/** Something that happens, to which other features may add their own writes. */
export interface EventType<Data> {
  readonly name: string;
  /** Never set: it only carries the type. */
  readonly data?: Data;
}

export function defineEvent<Data>(name: string): EventType<Data> {
  return { name };
}

export type Handler<Context, Data> = (context: Context, data: Data) => void | Promise<void>;

const handlers = perIsolate(() => new Map<object, unknown[]>());

export function subscribe<Context, Data>(
  app: App,
  event: EventType<Data>,
  handler: Handler<Context, Data>,
): void {
  handlers(app).set(event, [...(handlers(app).get(event) ?? []), handler]);
}

export function handlersOf<Context, Data>(
  app: App,
  event: EventType<Data>,
): Handler<Context, Data>[] {
  return (handlers(app).get(event) ?? []) as Handler<Context, Data>[];
}
