import type { Child } from "hono/jsx";
import {
  type Authorization,
  type AuthorizationParams,
  CODE_LIFETIME,
} from "../../oauth/authorize.ts";
import { type Client, OUT_OF_BAND } from "../../oauth/clients.ts";
import type { App } from "../../platform/app.ts";
import type { Refusal } from "../../platform/errors.ts";
import { distinct } from "../../platform/lists.ts";
import { MINUTE } from "../../platform/time.ts";
import { siteOf } from "../../web/errors.ts";
import { type FormGuard, FormToken } from "../../web/forgery.tsx";
import {
  Card,
  Field,
  Heading,
  Notice,
  type PageOptions,
  page,
  stylesheet,
} from "../../web/frame/index.ts";

const sheet = stylesheet(
  "sign-in",
  `
.heading, .asked { overflow-wrap: anywhere; }
.asked ul { margin: 0; padding-inline-start: 1.2rem; }
.asked li + li { margin-top: var(--space-2); }
.asked li::marker { color: var(--accent); }
.aside { color: var(--muted); font-size: var(--text-small); }
.answers button { flex: 1; }
.authorization-code {
  display: block; padding: var(--space-4); font-size: 1rem; overflow-wrap: anywhere; user-select: all;
}`,
);

const MEANINGS: Record<string, string> = {
  read: "Read all that you can, private posts and messages too",
  write: "Post, edit and delete in your name, and change your profile",
  follow: "Follow, mute and block accounts",
  profile: "See who you are",
  "read:accounts": "See your profile",
  "read:search": "Search in your name",
  "read:statuses": "Read the posts that you can, private ones too",
  "write:accounts": "Change your profile",
  "write:media": "Upload media",
  "write:reports": "Report accounts",
  "write:statuses": "Post, edit, boost and delete in your name",
};

/** Null for a scope that opens nothing here. */
function meaningOf(scope: string): string | null {
  const [access, area] = scope.split(":");
  const verb = access === "read" ? "See" : access === "write" ? "Change" : null;
  return MEANINGS[scope] ?? (verb && `${verb} your ${area}`);
}

/** An app chooses its own name, so where the code will go is the one fact to judge it by. */
function destinationOf(redirectUri: string): Child {
  if (redirectUri === OUT_OF_BAND) return "You will get a code to paste into the app.";
  const { protocol, host } = new URL(redirectUri);
  const isWeb = /^https?:$/.test(protocol);
  return (
    <>
      You will be sent on to {isWeb ? "" : "the app that opens "}
      <strong>{isWeb ? host : protocol}</strong>
    </>
  );
}

function narrowPage(app: App, options: Omit<PageOptions, "site">, body: Child): Response {
  const headers = { "Cache-Control": "no-store" };
  return page(
    { site: siteOf(app), width: "narrow", noindex: true, styles: [sheet], headers, ...options },
    body,
  );
}

interface SignIn {
  asked: Authorization;
  /** They come back with the form, and are checked again. */
  params: AuthorizationParams;
  guard: FormGuard;
  /** What was typed last time, and why it failed. */
  name?: string;
  refusal?: Refusal;
}

export function signInPage(app: App, { asked, params, guard, name, refusal }: SignIn): Response {
  const { client, redirectUri, scopes } = asked;
  const meanings = distinct(scopes.map(meaningOf));
  // Chromium holds the app's own redirects to the policy too, and Elk's may leave its origin.
  const formAction = redirectUri === OUT_OF_BAND ? [] : [redirectUri, "https:"];
  const headers = { ...guard.headers, ...refusal?.headers };
  return narrowPage(
    app,
    { title: "Sign in", status: refusal?.status, headers, formAction },
    <>
      <Heading
        eyebrow="Sign in"
        title={
          <>
            Let <bdi>{client.name}</bdi> use your account?
          </>
        }
      />
      {refusal ? <Notice tone="danger">{refusal.message}</Notice> : null}
      <section class="asked stack" aria-label="What the app may do">
        <ul>
          {(meanings.length > 0 ? meanings : ["See only what is public"]).map((meaning) => (
            <li>{meaning}</li>
          ))}
        </ul>
        <p class="aside">{destinationOf(redirectUri)}</p>
      </section>
      <Card>
        <form method="post" action="/oauth/authorize">
          <FormToken guard={guard} />
          {Object.entries(params).map(([field, value]) =>
            value === undefined ? null : <input type="hidden" name={field} value={value} />,
          )}
          <Field
            name="username"
            label={`Username on ${app.handleHost}`}
            value={name}
            autocomplete="username"
            autofocus={!name}
            required
            verbatim
          />
          <Field
            name="password"
            type="password"
            label="Password"
            autocomplete="current-password"
            autofocus={Boolean(name)}
            required
          />
          <div class="cluster answers">
            {/* Enter presses the first button. */}
            <button type="submit">Authorize</button>
            <button type="submit" class="secondary" name="decision" value="deny" formnovalidate>
              Deny
            </button>
          </div>
        </form>
      </Card>
      <p class="aside">
        The app never sees your password. If you have none, or have lost it, this server's admin can
        set one.
      </p>
    </>,
  );
}

export function codePage(app: App, client: Client, code: string): Response {
  return narrowPage(
    app,
    { title: "Your code" },
    <>
      <Heading eyebrow="Signed in" title="Copy this code">
        Paste it into <bdi>{client.name}</bdi>, and give it to nobody else.
      </Heading>
      <code id="code" class="authorization-code">
        {code}
      </code>
      <p class="aside">It works once, within {CODE_LIFETIME / MINUTE} minutes.</p>
    </>,
  );
}

export function deniedPage(app: App, client: Client): Response {
  return narrowPage(
    app,
    { title: "Access denied" },
    <Heading title="Access denied">
      <bdi>{client.name}</bdi> has not been let in. You can close this page.
    </Heading>,
  );
}
