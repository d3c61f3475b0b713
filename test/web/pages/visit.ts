import { expect } from "vitest";

const BROWSER = { Accept: "text/html,application/xhtml+xml,*/*;q=0.8" };

/** A page's HTML, as a browser gets it. */
export async function visit(server, path: string, status = 200): Promise<string> {
  const response = await server.fetch(path, { headers: BROWSER });
  expect(response.status, path).toBe(status);
  expect(response.headers.get("Content-Security-Policy")).toContain("default-src 'none'");
  return response.text();
}

/** Each element that `selector` matches, as an HTML parser sees it. */
export async function select(html: string, selector: string) {
  const found = [];
  const rewriter = new HTMLRewriter().on(selector, {
    element(element) {
      found.push({ ...Object.fromEntries(element.attributes), tag: element.tagName, text: "" });
    },
    text({ text }) {
      found.at(-1).text += text;
    },
  });
  await rewriter.transform(new Response(html)).text();
  return found;
}

export async function texts(html: string, selector: string): Promise<string[]> {
  return (await select(html, selector)).map(({ text }) => text);
}

/** The texts on each page of a list, following `rel` from `path` to the end. */
export async function pagesFrom(server, path: string, selector: string, rel = "next") {
  const html = await visit(server, path);
  const [link] = await select(html, `.pager a[rel=${rel}]`);
  const rest = link
    ? await pagesFrom(server, link.href.replaceAll("&amp;", "&"), selector, rel)
    : [];
  return [{ path, items: await texts(html, selector) }, ...rest];
}
