import * as z from "zod/mini";
import en from "zod/v4/locales/en.js";
import { Refusal } from "./errors.ts";

/** Checks what a client sent, and refuses with `422` and every cause if it does not fit. */
export function parseInput<T>(schema: z.ZodMiniType<T>, input: unknown): T {
  const result = z.safeParse(schema, input, { error: en().localeError });
  if (result.success) return result.data;
  const causes = result.error.issues
    .slice(0, 10)
    .map(({ path, message }) => (path.length > 0 ? `${path.join(".")}: ${message}` : message));
  throw new Refusal(422, causes.join("; "));
}

/** Refuses with `422` and `message` unless `condition` holds. */
export function insist(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Refusal(422, message);
}
