import { expect } from "vitest";
import { decodeEntities } from "../../../src/text/html.ts";
import { ADMIN_TOKEN, settle, startScene } from "../../support/server/index.ts";
import { select } from "../../web/pages/visit.ts";

/** A response, read. */
export class Page {
  readonly status: number;
  readonly headers: Headers;
  readonly html: string;

  constructor({ status, headers }: Response, html: string) {
    Object.assign(this, { status, headers, html });
  }

  /** What each match says, with the spaces that a reader would see. */
  async texts(selector: string): Promise<string[]> {
    const found = await select(this.html.replaceAll("><", "> <"), selector);
    return found.map(({ text }) => decodeEntities(text).replace(/\s+/g, " ").trim());
  }

  async text(selector = "main"): Promise<string> {
    return (await this.texts(selector)).join(" ");
  }

  async attribute(selector: string, name: string): Promise<string | undefined> {
    const value = (await select(this.html, selector))[0]?.[name];
    return value && decodeEntities(value);
  }

  /** The first form whose button's label starts so: where it goes, and its hidden fields. */
  async form(label: string) {
    for (const [html] of this.html.matchAll(/<form .*?<\/form>/gs)) {
      const [button] = await select(html, "button");
      if (!decodeEntities(button["aria-label"] ?? button.text).startsWith(label)) continue;
      const [{ action, enctype }] = await select(html, "form");
      const controls = await select(html, "[name]");
      const hidden = controls.filter(({ type }) => type === "hidden");
      return {
        action: decodeEntities(action),
        isUpload: enctype === "multipart/form-data",
        names: controls.map(({ name }) => name),
        hidden: Object.fromEntries(hidden.map(({ name, value }) => [name, decodeEntities(value)])),
      };
    }
    throw new Error(`No button "${label}" on: ${await this.text()}`);
  }
}

/** A plain HTTP client with a cookie jar, which sends `Secure` cookies only over https. */
export class Operator {
  readonly server;
  readonly cookies = new Map<string, string>();
  page: Page;

  constructor(server) {
    this.server = server;
  }

  get cookieHeader(): string {
    return [...this.cookies].map((pair) => pair.join("=")).join("; ");
  }

  /** Follows redirects. */
  async open(path: string, init: RequestInit = {}): Promise<Page> {
    const headers = { Accept: "text/html", Cookie: this.cookieHeader, ...init.headers };
    const response = await this.server.fetch(path, { ...init, headers });
    expect(response.headers.get("Cache-Control"), path).toBe("no-store");
    for (const cookie of response.headers.getSetCookie()) {
      const [, name, value] = /^(.*?)=([^;]*)/.exec(cookie);
      if (/Max-Age=0/.test(cookie)) this.cookies.delete(name);
      else if (this.server.origin.startsWith("https:") || !/; Secure/.test(cookie))
        this.cookies.set(name, value);
    }
    await settle();
    if (response.status === 303) return this.open(response.headers.get("Location"));
    this.page = new Page(response, await response.text());
    return this.page;
  }

  /** Fills in a form of the open page, and presses its button. Bytes go as a file. */
  async press(label: string, fields = {}, headers = {}): Promise<Page> {
    const { action, hidden, names, isUpload } = await this.page.form(label);
    expect(names).toEqual(expect.arrayContaining(Object.keys(fields)));
    const body = isUpload ? new FormData() : new URLSearchParams();
    for (const [name, value] of Object.entries({ ...hidden, ...fields })) {
      body.set(name, typeof value === "string" ? value : new File([value], "file"));
    }
    const all = { Origin: this.server.origin, ...headers };
    return this.open(action, { method: "POST", body, headers: all });
  }

  async follow(selector: string): Promise<Page> {
    return this.open(await this.page.attribute(selector, "href"));
  }
}

export async function signedIn(server, path = "/admin"): Promise<Operator> {
  const operator = new Operator(server);
  await operator.open(path);
  await operator.press("Sign in", { token: ADMIN_TOKEN });
  return operator;
}

/** The usual cast, and an operator who has `path` open. */
export async function startDashboard(path = "/admin", vars = {}) {
  const scene = await startScene({ vars });
  return { ...scene, operator: await signedIn(scene.server, path) };
}

export const MARKUP = '<img src=x onerror="alert(1)">';
