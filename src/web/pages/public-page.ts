import type { Child } from "hono/jsx";
import type { App } from "../../platform/app.ts";
import { siteOf } from "../errors.ts";
import { type PageOptions, page } from "../frame/index.ts";
import { peopleSheet } from "./styles/people.ts";
import { postSheet } from "./styles/posts.ts";

/** A page in the frame, with the site's navigation and the styles for accounts and posts. */
export function publicPage(app: App, options: Omit<PageOptions, "site">, body: Child): Response {
  const nav = [
    { href: "/", label: "Posts" },
    { href: "/directory", label: "Accounts" },
    ...(app.config.relay === "off" ? [] : [{ href: "/relay", label: "Relay" }]),
  ].map((link) => ({ ...link, current: link.href === options.canonical }));
  const styles = [peopleSheet, postSheet, ...(options.styles ?? [])];
  return page({ site: siteOf(app), nav, ...options, styles }, body);
}
