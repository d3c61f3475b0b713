import { type Env, missingBindings } from "./bindings.ts";
import { readConfig } from "./config.ts";
import { Database } from "./db/database.ts";
import { migrate } from "./db/migrate.ts";
import { log } from "./log/logger.ts";
import { readPinnedOrigin } from "./origin.ts";
import { isRestoring, RESTORING } from "./restoring.ts";

async function databaseProblems(db: Database, origin: string | null): Promise<string[]> {
  try {
    await migrate(db);
    const [pinned, restoring] = await Promise.all([readPinnedOrigin(db), isRestoring(db)]);
    if (restoring) return [RESTORING];
    if (origin === null || pinned === null || origin === pinned) return [];
    return [
      `The variable ORIGIN is ${origin}, but every id here is on ${pinned}, which was pinned ` +
        `when the first account was made. Set ORIGIN back to ${pinned}.`,
    ];
  } catch (error) {
    log.error("The database check failed", { error });
    return ["The database DB does not answer. Check D1's status and daily quota, and the log."];
  }
}

/** What keeps the server from working, each with its fix. Works however broken the set-up is. */
export async function findProblems(env: Env): Promise<string[]> {
  const { config, problems } = readConfig(env);
  const storage =
    "prepare" in Object(env.DB) ? await databaseProblems(new Database(env.DB), config.origin) : [];
  return [...missingBindings(env), ...problems, ...storage];
}
