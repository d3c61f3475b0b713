import { Api, type Token } from "./api.ts";
import { DEV_VARS, readDevVars } from "./dev-vars.ts";
import { isLoopback } from "./http.ts";
import { print, printJson } from "./output.ts";

export const LOCAL_ORIGIN = "http://localhost:8787";

export interface CommonOptions {
  url: string | undefined;
  token: string | undefined;
  json: boolean;
}

/** Takes a bare host too: over HTTPS, unless it is this machine. */
function parseAddress(address: string): URL | null {
  const isBare = !address.includes("://");
  const text = isBare ? `https://${address}` : address;
  if (!/^https?:/i.test(text) || !URL.canParse(text)) return null;
  const url = new URL(text);
  return isBare && isLoopback(url) ? new URL(`http://${address}`) : url;
}

function firstGiven(sources: Record<string, string | undefined>): Token | null {
  const [source, value] = Object.entries(sources).find(([, value]) => value?.trim()) ?? [];
  return source && value ? { source, value: value.trim() } : null;
}

/** What every command shares: which server is meant, and how results are shown. */
export class Session {
  readonly #options: CommonOptions;

  constructor(options: CommonOptions) {
    this.#options = options;
  }

  get wantsJson(): boolean {
    return this.#options.json;
  }

  /** Prints `result` under `--json`, and otherwise the lines. */
  show(result: unknown, lines: string[]): void {
    if (this.wantsJson) printJson(result);
    else print(lines);
  }

  async origin(): Promise<string> {
    const given = firstGiven({ "--url": this.#options.url, FEDGE_URL: process.env.FEDGE_URL });
    if (!given) {
      // An ORIGIN elsewhere is only what the local server calls itself, not where it listens.
      const configured = parseAddress((await readDevVars()).ORIGIN?.trim() ?? "");
      return configured && isLoopback(configured) ? configured.origin : LOCAL_ORIGIN;
    }
    const url = parseAddress(given.value);
    if (url) return url.origin;
    throw new Error(`${given.source} must be an address like https://example.com: ${given.value}`);
  }

  /** From the flag or the environment, as against the local file. */
  get givenToken(): Token | null {
    return firstGiven({
      "--token": this.#options.token,
      FEDGE_ADMIN_TOKEN: process.env.FEDGE_ADMIN_TOKEN,
    });
  }

  async admin(): Promise<Api> {
    const origin = await this.origin();
    const token = this.givenToken ?? firstGiven({ [DEV_VARS]: (await readDevVars()).ADMIN_TOKEN });
    if (token) return new Api(`${origin}/api/admin`, token);
    throw new Error(
      `No admin token: set FEDGE_ADMIN_TOKEN, give --token, or run this in the folder with ${DEV_VARS}`,
    );
  }
}
