import type { PageRequest } from "../../platform/db/paging.ts";
import { idBound } from "../../platform/ids.ts";

export const POSTS_PER_PAGE = 20;
export const ACCOUNTS_PER_PAGE = 40;

export interface Paged<T> {
  items: T[];
  previous: string | null;
  next: string | null;
  /** The start of the list, with no cursor. */
  isFirst: boolean;
}

export function byId({ id }: { id: string }): string {
  return id;
}

/** The window of a list that `url` asks for, with links that keep its `show` parameter. */
export async function readPage<T>(
  url: URL,
  size: number,
  read: (page: PageRequest) => Promise<T[]>,
  cursorOf: (item: T) => string,
): Promise<Paged<T>> {
  const maxId = idBound(url.searchParams.get("max_id"));
  const minId = maxId === undefined ? idBound(url.searchParams.get("min_id")) : undefined;
  // One more than is shown tells whether the list goes on.
  const rows = await read({ limit: size + 1, maxId, minId });
  const goesOn = rows.length > size;
  const items = minId === undefined ? rows.slice(0, size) : rows.slice(-size);
  const isFirst = maxId === undefined && minId === undefined;

  const link = (name: string, item: T | undefined): string => {
    const query = new URLSearchParams([...url.searchParams].filter(([key]) => key === "show"));
    if (item !== undefined) query.set(name, cursorOf(item));
    return query.size > 0 ? `${url.pathname}?${query}` : url.pathname;
  };
  const hasNewer = minId === undefined ? !isFirst : goesOn;
  const hasOlder = minId === undefined ? goesOn : true;
  return {
    items,
    previous: hasNewer ? link("min_id", items[0]) : null,
    next: hasOlder ? link("max_id", items.at(-1)) : null,
    isFirst,
  };
}
