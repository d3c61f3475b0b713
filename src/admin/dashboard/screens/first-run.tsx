import type { Child } from "hono/jsx";
import { handleOf } from "../../../accounts/actor.ts";
import { createAccount } from "../../../accounts/create.ts";
import { settingsOf } from "../../../accounts/settings.ts";
import type { App } from "../../../platform/app.ts";
import { Card, Notice } from "../../../web/frame/index.ts";
import {
  ACCOUNTS,
  accountHref,
  accountOf,
  PasswordInput,
  UsernameInput,
} from "../parts/account.tsx";
import { Copy } from "../parts/text.tsx";
import { Form, Input } from "../shell/forms.tsx";
import type { Action, Screen, View } from "../shell/screen.ts";

export function firstRun(app: App, health: Child): View {
  return {
    title: "Welcome to your server",
    lead: "It is running. Make your account, and you can post from any Mastodon app.",
    body: (
      <>
        {health}
        <Card>
          <ol class="steps">
            <li>
              <h2>Check the address</h2>
              <p>
                The first account fixes the server's address for ever, since other servers know
                every account and post by it. It will be <strong>{app.origin}</strong>.
              </p>
              {app.config.origin === null ? (
                <Notice title="ORIGIN is not set">
                  <p>
                    To choose the address, put <code>ORIGIN = "https://social.example.com"</code>{" "}
                    under <code>[vars]</code> in <code>wrangler.toml</code>, deploy again, and come
                    back. On workers.dev you must, even to keep this address.
                  </p>
                </Notice>
              ) : null}
            </li>
            <li>
              <h2>Make your account</h2>
              <Form intent="createFirstAccount" submit="Create the account">
                <UsernameInput app={app} />
                <Input name="display_name" label="Display name" hint="Optional." />
                <PasswordInput hint="You sign in to apps with it." required />
              </Form>
            </li>
            <li class="tone-neutral">
              <h2>Open it in your app</h2>
              <p class="muted">The next page shows how.</p>
            </li>
          </ol>
        </Card>
        <p class="note">
          Bringing back a server that you had? <a href="/admin/backup">Restore its backup</a>{" "}
          instead, while this one is empty. A relay or a Notify inbox needs no account:{" "}
          <a href="/admin?skip">go on to the overview</a>.
        </p>
      </>
    ),
  };
}

export const createFirstAccount: Action = async ({ app }, form) => {
  const { actor } = await createAccount(app, {
    username: form.text("username"),
    name: form.text("display_name"),
    password: form.raw("password"),
  });
  return { notice: `@${handleOf(app, actor)} is ready.`, to: `${accountHref(actor)}/app` };
};

export const openInAppScreen: Screen = {
  path: `${ACCOUNTS.href}/:username/app`,
  async show(visit) {
    const { app } = visit;
    const account = await accountOf(visit);
    const { passwordHash } = await settingsOf(app, account.id);
    const { host, protocol } = new URL(app.origin);
    return {
      title: "Open this in your app",
      lead: "Fedge has no posting page of its own: you use the Mastodon app that you like.",
      parent: { href: accountHref(account), label: `@${account.username}` },
      body: (
        <>
          {passwordHash === null ? (
            <Notice tone="warning" title="This account has no password">
              <a href={`${accountHref(account)}#access`}>Set one</a> before you sign in to an app.
            </Notice>
          ) : null}
          {protocol === "http:" ? (
            <Notice title="This is a local trial">
              Most apps insist on https, and so can reach only a deployed server.
            </Notice>
          ) : null}
          <Card>
            <ol class="steps">
              <li>
                <h2>Type this server's name in the app</h2>
                <Copy>{host}</Copy>
                <p>No app yet? Phanpy runs in the browser.</p>
                <p>
                  <a
                    class="button"
                    href={`https://phanpy.social/#/login?instance=${encodeURIComponent(host)}`}
                    rel="noopener noreferrer"
                  >
                    Open in Phanpy
                  </a>
                </p>
              </li>
              <li>
                <h2>Sign in</h2>
                <p>
                  The app sends you back here. Give the username <strong>{account.username}</strong>{" "}
                  and its password, not the admin token.
                </p>
              </li>
              <li>
                <h2>Tell people your handle</h2>
                <Copy>{`@${handleOf(app, account)}`}</Copy>
                <p>
                  They can follow it from any server, or read{" "}
                  <a href={account.url ?? account.uri}>your page</a>. The{" "}
                  <a href="/admin">overview</a> shows whether each post arrives.
                </p>
              </li>
            </ol>
          </Card>
        </>
      ),
    };
  },
};
