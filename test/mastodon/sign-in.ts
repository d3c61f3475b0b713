import { expect } from "vitest";

export const PASSWORD = "correct horse battery";
export const CALLBACK = "https://app.example/callback";

/** Opens the sign-in page as a client that keeps cookies. Gives the page, and a way to send its form. */
export async function openForm(fetch, url: string) {
  const page = await fetch(url);
  const html = await page.text();
  expect(page.status, html).toBe(200);
  const cookie = page.headers.get("Set-Cookie").split(";")[0];
  const hidden = [...html.matchAll(/<input type="hidden" name="(\w+)" value="([^"]*)"/g)].map(
    ([, name, value]) => [name, value.replaceAll("&amp;", "&")],
  );
  const submit = (fields, headers = {}) =>
    fetch(new URL("/oauth/authorize", url).href, {
      method: "POST",
      redirect: "manual",
      headers: { Cookie: cookie, ...headers },
      body: new URLSearchParams({ ...Object.fromEntries(hidden), ...fields }),
    });
  return { page, html, submit };
}

export function shownCode(html: string): string {
  return /<code id="code"[^>]*>([^<]+)</.exec(html)[1];
}

/** Registers an app, and gives the steps of its sign-in. */
export async function registerApp(server, fields = {}) {
  const registration = {
    client_name: "Wren",
    redirect_uris: CALLBACK,
    scopes: "read write follow push",
  };
  const entity = await server.stranger.post("/api/v1/apps", { ...registration, ...fields });
  const { client_id, client_secret } = entity;
  const redirect_uri = entity.redirect_uris[0];
  const scope = entity.scopes.join(" ");
  const url = (params = {}) =>
    `${server.origin}/oauth/authorize?${new URLSearchParams({ response_type: "code", client_id, redirect_uri, scope, ...params })}`;
  const open = (params?) => openForm(server.fetch, url(params));
  const code = async (params?, username = "alice") => {
    const response = await (await open(params)).submit({ username, password: PASSWORD });
    return new URL(response.headers.get("Location")).searchParams.get("code");
  };
  const call = async (path, params, headers?) => {
    const body = { client_id, client_secret, ...params };
    const response = await server.stranger.request("POST", path, body, headers);
    return { status: response.status, ...(await response.json()) };
  };
  const exchange = (params, headers?) =>
    call("/oauth/token", { grant_type: "authorization_code", redirect_uri, ...params }, headers);
  const token = async (params?) => (await exchange({ code: await code(params) })).access_token;
  return { entity, url, open, code, call, exchange, token };
}
