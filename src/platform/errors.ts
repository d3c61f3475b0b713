export type RefusalStatus = 400 | 401 | 403 | 404 | 409 | 410 | 413 | 415 | 422 | 429 | 503;

interface RefusalOptions {
  cause?: unknown;
  headers?: Record<string, string>;
  /** Further members of the JSON answer, beside `error`. */
  details?: Record<string, unknown>;
}

/**
 * An expected failure. Its message is written for the client and names the cause;
 * any other error is logged and answered without detail.
 */
export class Refusal extends Error {
  readonly status: RefusalStatus;
  readonly headers: Record<string, string>;
  readonly details: Record<string, unknown>;

  constructor(status: RefusalStatus, message: string, options: RefusalOptions = {}) {
    super(message, { cause: options.cause });
    this.name = "Refusal";
    this.status = status;
    this.headers = options.headers ?? {};
    this.details = options.details ?? {};
  }
}

/** A binding is missing or a variable is bad. The message names which, and holds no secret. */
export class SetupError extends Error {}

/** Returns `value`, or refuses with `404` and "`what` not found". */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new Refusal(404, `${what} not found`);
  return value;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
