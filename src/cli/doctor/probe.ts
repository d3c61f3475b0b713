import { messageOf } from "../../platform/errors.ts";
import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import {
  type Answer,
  CHALLENGE_FIX,
  isChallenge,
  isLoopback,
  type RequestOptions,
  request,
} from "../http.ts";

/** About as long as other servers wait. */
const SECONDS = 10;

export const ROUTE_FIX =
  "Send every path of the domain to the Worker: add it as a custom domain in wrangler.toml, and " +
  "remove any other route, redirect, Access policy or firewall rule that covers this path";

/** What is wrong, and what to do about it. */
export class Fault extends Error {
  readonly fix: string;

  constructor(problem: string, fix: string) {
    super(problem);
    this.fix = fix;
  }
}

export class Unreachable extends Fault {}

/** Asks as another server would: with no token, and unable to pass a challenge. */
export async function probe(address: string, options: RequestOptions = {}): Promise<Answer> {
  const url = new URL(address);
  const answer = await request(url, { seconds: SECONDS, ...options }).catch((error) => {
    const fix = isLoopback(url)
      ? "Start the server with npm start, or name another with --url"
      : "Check the address, its DNS record and its certificate, and that the Worker is deployed there";
    throw new Unreachable(messageOf(error), fix);
  });
  if (!isChallenge(answer)) return answer;
  throw new Fault(
    `${address} answers with a Cloudflare challenge page, which other servers cannot pass`,
    CHALLENGE_FIX,
  );
}

/** What came in place of the expected answer. */
export function describe(answer: Answer): string {
  const { url, status, headers } = answer;
  const location = headers.get("Location");
  if (location) return `${url} redirects to ${location}`;
  const body = answer.json();
  if (isJsonObject(body) && body.error) return `${url} answers ${status}: ${body.error}`;
  return `${url} answers ${status} with ${headers.get("Content-Type") ?? "no content type"}`;
}

export function documentOf(answer: Answer, fix: string): JsonObject {
  const document = answer.json();
  if (answer.status === 200 && isJsonObject(document)) return document;
  throw new Fault(describe(answer), fix);
}
