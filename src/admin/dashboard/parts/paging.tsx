import type { JSX } from "hono/jsx/jsx-runtime";
import type { PageRequest } from "../../../platform/db/paging.ts";
import { idBound } from "../../../platform/ids.ts";
import { Pager } from "../../../web/frame/index.ts";

/** This address with some parameters changed. Null removes one. */
export function withQuery(url: URL, changes: Record<string, string | null>): string {
  const query = new URLSearchParams(url.search);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) query.delete(name);
    else query.set(name, value);
  }
  return query.size > 0 ? `${url.pathname}?${query}` : url.pathname;
}

interface Paging<T> {
  read(page: PageRequest): Promise<T[]>;
  cursorOf(item: NoInfer<T>): string;
  size?: number;
  /** The cursor's parameter, for a screen with two lists. */
  name?: string;
}

/** The part of a list, newest first, that `url` asks for, and the links to the rest. */
export async function paged<T>(
  url: URL,
  { read, cursorOf, size = 25, name = "before" }: Paging<T>,
): Promise<{ items: T[]; pager: JSX.Element }> {
  const maxId = idBound(url.searchParams.get(name));
  const rows = await read({ limit: size + 1, maxId });
  const last = rows.length > size ? rows[size - 1] : undefined;
  const pager = (
    <Pager
      previous={maxId && withQuery(url, { [name]: null })}
      previousLabel="Newest"
      next={last && withQuery(url, { [name]: cursorOf(last) })}
    />
  );
  return { items: rows.slice(0, size), pager };
}

/** The one of `choices` that the parameter `show` names. */
export function chosenTab<T extends string>(url: URL, choices: readonly T[]): T | undefined {
  return choices.find((choice) => choice === url.searchParams.get("show"));
}

interface TabsProps {
  url: URL;
  /** Each tab's label, by its value of `show`. The empty one is the default. */
  tabs: Record<string, string>;
  /** Where on the page the list is. */
  anchor?: string;
}

export function Tabs({ url, tabs, anchor = "" }: TabsProps): JSX.Element {
  const current = chosenTab(url, Object.keys(tabs)) ?? "";
  return (
    <nav class="tabs" aria-label="Filter">
      {Object.entries(tabs).map(([value, label]) => (
        <a
          href={withQuery(url, { show: value || null, before: null }) + anchor}
          aria-current={value === current ? "true" : undefined}
        >
          {label}
        </a>
      ))}
    </nav>
  );
}
