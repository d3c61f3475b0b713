import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { Head } from "./head.tsx";
import { Wordmark } from "./mark.tsx";
import type { NavLink, PageOptions } from "./options.ts";
import { securityHeaders } from "./policy.ts";
import { baseSheet } from "./styles/base.ts";

/**
 * A whole HTML page around `body`, which brings its own `<h1>`. Load the data first: components
 * cannot be async.
 *
 *     page({ site, title: "Relay", styles: [relaySheet] }, <Heading title="Relay" />)
 */
export function page(options: PageOptions, body: Child): Response {
  const { site, nav = [], formAction = [] } = options;
  const sheets = [...new Set([baseSheet, ...(options.styles ?? [])])];
  const html: unknown = (
    <html lang={options.lang || "en"}>
      <Head options={options} sheets={sheets} />
      <body class={`width-${options.width ?? "reading"}`}>
        <a class="skip-link" href="#content" lang="en">
          Skip to content
        </a>
        <header class="site-header">
          <Wordmark name={site.name} />
          {nav.length > 0 ? <Nav links={nav} /> : null}
        </header>
        <main id="content">{body}</main>
        <footer class="site-footer" lang="en">
          <a href="/">{new URL(site.origin).host}</a>
          <span>Part of the fediverse, served by Fedge</span>
        </footer>
      </body>
    </html>
  ).toString();
  if (html instanceof Promise)
    throw new Error(`The page "${options.title}" has an async component`);

  const headers = new Headers(options.headers);
  headers.set("Content-Type", "text/html; charset=utf-8");
  const security = securityHeaders({ origin: site.origin, sheets, formAction });
  for (const [name, value] of Object.entries(security)) headers.set(name, value);
  return new Response(`<!doctype html>${html}`, { status: options.status ?? 200, headers });
}

function Nav({ links }: { links: readonly NavLink[] }): JSX.Element {
  return (
    <nav class="site-nav" aria-label="Site">
      {links.map((link) => (
        <a href={link.href} aria-current={link.current ? "page" : undefined}>
          {link.label}
        </a>
      ))}
    </nav>
  );
}
