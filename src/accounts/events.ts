import { defineEvent } from "../platform/work/events.ts";
import type { Actor } from "./actor.ts";

/** A local or remote actor has been deleted. Each feature removes what it keeps of it. */
export const actorDeleted = defineEvent<Actor>("actor deleted");
