import { type Actor, handleOf } from "../../accounts/actor.ts";
import type { App } from "../../platform/app.ts";
import type { PageRequest } from "../../platform/db/paging.ts";
import { isoTime } from "../../platform/time.ts";
import { selfContainedHtml } from "../../posts/heading.ts";
import type { Post } from "../../posts/post.ts";
import { type PostView, viewPosts } from "../../posts/view.ts";
import { escapeHtml } from "../../text/html.ts";
import { readPostsOf } from "../../timelines/read.ts";
import { readThreadsOf } from "../../timelines/threads.ts";
import { isGroup, nameOf, profileHref } from "./account.ts";
import { byId, POSTS_PER_PAGE, readPage } from "./paging.ts";
import { postHref } from "./parts/post.tsx";
import { excerptOf, summaryOf } from "./summary.ts";

export const ATOM = "application/atom+xml";

/** Of HTML, in one feed. A post that no longer fits is given as its start and a link. */
const CONTENT_BUDGET = 250_000;

/** XML cannot hold these at all, escaped or not. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is removed
const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

type Attributes = Record<string, string | null>;

/** With text in it, or with elements. An attribute that is null is left out. */
function element(name: string, content: string | string[], attributes: Attributes = {}): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => (value === null ? "" : ` ${key}="${escapeHtml(value)}"`))
    .join("");
  const inner = typeof content === "string" ? escapeHtml(content) : content.join("\n");
  return inner === "" ? `<${name}${written}/>` : `<${name}${written}>${inner}</${name}>`;
}

function link(rel: string, type: string | null, href: string): string {
  return element("link", "", { rel, type, href });
}

function paragraphLinking(url: string, label: string): string {
  return `<p><a href="${escapeHtml(url)}">${escapeHtml(label)}</a></p>`;
}

function wholeHtml(post: Post, url: string): string {
  const options = post.poll?.options.map(({ title }) => `<li>${escapeHtml(title)}</li>`).join("");
  const files = post.attachments.map(({ type, url: file, description }) =>
    type === "image"
      ? `<p><img src="${escapeHtml(file)}" alt="${escapeHtml(description ?? "")}"></p>`
      : paragraphLinking(file, description || file),
  );
  return [
    selfContainedHtml({ ...post, title: null }, url),
    options ? `<ul>${options}</ul>` : "",
    ...(post.sensitive && files.length > 0 ? [paragraphLinking(url, "Sensitive media")] : files),
  ].join("");
}

function changedAt(post: Post): number {
  return post.editedAt ?? post.createdAt;
}

/** A feed reader cannot fold, so what is behind a content warning stays on the post's page. */
function entry(app: App, view: PostView, fits: boolean): string {
  const { post, author } = view.original ?? view;
  const url = new URL(postHref(view), app.origin).href;
  const html =
    fits && !post.contentWarning
      ? wholeHtml(post, url)
      : `<p>${escapeHtml(summaryOf(post, 280))}</p>${paragraphLinking(url, "Read the post")}`;
  const children = [
    element("id", post.uri),
    element("title", post.title ?? (summaryOf(post, 80) || "A post")),
    element("published", isoTime(post.createdAt)),
    element("updated", isoTime(changedAt(post))),
    element("author", [element("name", nameOf(author)), element("uri", author.url ?? author.uri)]),
    link("alternate", "text/html", url),
    ...(post.contentWarning ? [] : post.hashtags.map((term) => element("category", "", { term }))),
    element("content", html, { type: "html" }),
  ];
  return element("entry", children, { "xml:lang": post.language });
}

/** An account's own posts without its replies to others, or a group's threads. */
export async function atomFeed(app: App, url: URL, account: Actor): Promise<Response> {
  const read = (page: PageRequest): Promise<Post[]> =>
    isGroup(account)
      ? readThreadsOf(app, null, account, page)
      : readPostsOf(app, null, account, page, { withoutReplies: true, withoutBoosts: true });
  const { items, next } = await readPage(url, POSTS_PER_PAGE, read, byId);
  const views = await viewPosts(app, null, items);
  const posts = views.map((view) => (view.original ?? view).post);

  let room = CONTENT_BUDGET;
  const entries = views.map((view) => {
    const { length } = (view.original ?? view).post.content;
    const fits = length <= room;
    if (fits) room -= length;
    return entry(app, view, fits);
  });
  const profile = app.origin + profileHref(account);
  const children = [
    element("id", account.uri),
    element("title", `${nameOf(account)} (@${handleOf(app, account)})`),
    element("subtitle", excerptOf(account.summary, 280)),
    element(
      "updated",
      isoTime(Math.max(account.updatedAt ?? account.createdAt, ...posts.map(changedAt))),
    ),
    element("author", [element("name", nameOf(account))]),
    element("icon", account.avatar ?? `${app.origin}/assets/avatar.png`),
    link("self", ATOM, `${profile}.atom`),
    link("alternate", "text/html", profile),
    ...(next ? [link("next", ATOM, app.origin + next)] : []),
    ...entries,
  ];
  const feed = element("feed", children, { xmlns: "http://www.w3.org/2005/Atom" });
  return new Response(`<?xml version="1.0" encoding="utf-8"?>\n${feed.replace(NOT_XML, "")}\n`, {
    headers: {
      "Content-Type": `${ATOM}; charset=utf-8`,
      "Cache-Control": "public, max-age=300",
      "Content-Security-Policy": "default-src 'none'",
      "X-Content-Type-Options": "nosniff",
      "Access-Control-Allow-Origin": "*",
    },
  });
}
