import { Refusal } from "../errors.ts";

export const MIB = 1024 * 1024;
export const JSON_LIMIT = MIB;
export const IMPORT_LIMIT = 8 * MIB;
export const MEDIA_LIMIT = 16 * MIB;

type Message = Pick<Request | Response, "body">;

/** Reads until the body ends or passes `limit`, and drops the rest unread. */
export async function readUpTo(
  { body }: Message,
  limit: number,
): Promise<{ bytes: Uint8Array; complete: boolean }> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of body ?? []) {
    parts.push(part);
    size += part.length;
    if (size > limit) break;
  }
  const bytes = parts.length === 1 && parts[0] ? parts[0] : concatenate(parts, size);
  return { bytes: bytes.subarray(0, limit), complete: size <= limit };
}

function concatenate(parts: Uint8Array[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

export function tooLarge(what: string, limit: number): Refusal {
  return new Refusal(413, `${what} is larger than the limit of ${Math.floor(limit / MIB)} MiB`);
}

/** A request's body, or a `413` that names the limit. */
export async function readBody(request: Message, limit: number): Promise<Uint8Array> {
  const { bytes, complete } = await readUpTo(request, limit);
  if (!complete) throw tooLarge("The body", limit);
  return bytes;
}
