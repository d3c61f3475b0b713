import { raw } from "hono/html";
import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { siteOf } from "../../../web/errors.ts";
import { guardForms } from "../../../web/forgery.tsx";
import { Heading, Notice, page } from "../../../web/frame/index.ts";
import { figuresSheet } from "../styles/figures.ts";
import { shellSheet } from "../styles/shell.ts";
import { cookieHeaders, NOTICE_COOKIE } from "./cookies.ts";
import { Button, PageContext, type PageState, RefusalNotice, type Refused } from "./forms.tsx";
import type { View, Visit } from "./screen.ts";
import { addressOf } from "./sign-in.tsx";

export const SIGN_OUT = "sign-out";

/** Each link's label, by its path under /admin. */
const MENU: Record<string, Record<string, string>> = {
  Server: { "": "Overview", "/accounts": "Accounts", "/emoji": "Emoji", "/backup": "Backup" },
  Federation: { "/deliveries": "Deliveries", "/activities": "Activities", "/lookup": "Look-up" },
  Moderation: { "/reports": "Reports", "/blocks": "Blocks" },
  Services: { "/feeds": "Feeds", "/relay": "Relay", "/notify": "Notify" },
};

/** What became of the form that led here. */
export interface Feedback {
  notice?: string | null;
  result?: Child;
  refused?: Refused;
}

function Menu({ current }: { current: string }): JSX.Element {
  return (
    <nav class="menu" aria-label="Dashboard">
      {Object.entries(MENU).map(([group, links]) => (
        <div class="menu-group">
          <p class="eyebrow">{group}</p>
          {Object.entries(links).map(([path, label]) => (
            <a href={`/admin${path}`} aria-current={path === current ? "page" : undefined}>
              {label}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}

export function dashboardPage(
  { app, url }: Visit,
  request: Request,
  { title, lead, parent, body }: View,
  { notice, result, refused }: Feedback,
): Response {
  const guard = guardForms(request);
  const headers = [
    ...Object.entries(guard.headers),
    ...(notice ? cookieHeaders(app, request, { name: NOTICE_COOKIE }) : []),
  ];
  const current = /^\/admin(\/\w+)/.exec(parent?.href ?? url.pathname)?.[1] ?? "";
  const state: PageState = { address: addressOf(url), guard, refused };
  // Rendered first: a refusal that none of its forms takes must go at the top.
  const rendered = raw(String(<PageContext.Provider value={state}>{body}</PageContext.Provider>));
  return page(
    {
      site: siteOf(app),
      title,
      width: "wide",
      noindex: true,
      styles: [shellSheet, figuresSheet],
      status: refused?.refusal.status,
      headers,
    },
    <PageContext.Provider value={state}>
      <div class="dashboard">
        <Menu current={current} />
        <div class="screen">
          <Heading title={title} eyebrow={parent && <a href={parent.href}>{parent.label}</a>}>
            {lead}
          </Heading>
          {notice ? <Notice tone="success">{notice}</Notice> : null}
          {state.refused ? <RefusalNotice refusal={state.refused.refusal} /> : null}
          {result}
          {rendered}
        </div>
        <div class="sign-out">
          <Button intent={SIGN_OUT}>Sign out</Button>
        </div>
      </div>
    </PageContext.Provider>,
  );
}
