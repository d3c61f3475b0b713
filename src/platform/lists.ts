export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Without repeats, nulls or undefineds, in the first order seen. */
export function distinct<T>(items: Iterable<T | null | undefined>): T[] {
  return [...new Set(items)].filter((item) => item !== null && item !== undefined);
}

/** Like `Promise.all(items.map(work))`, with at most `width` under way at a time. */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const waiting = items.entries();
  const lane = async (): Promise<void> => {
    for (const [index, item] of waiting) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: width }, lane));
  return results;
}
