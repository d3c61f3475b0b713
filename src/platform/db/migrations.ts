import core from "../../../migrations/0001_core.sql";

/** Every file in `migrations/`, in order, under the name that Wrangler records for it. */
export const MIGRATIONS: Record<string, string> = {
  "0001_core.sql": core,
};
