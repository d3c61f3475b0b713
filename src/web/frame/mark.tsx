import type { JSX } from "hono/jsx/jsx-runtime";

// A fedge is a fence of living willow: rods woven together, which come into leaf.
const RODS = "M9 28c11-4 14-9 7-15M23 28c-11-4-14-9-7-15";
const LEAVES = "M16 14C16 7 21 4 28 4c0 7-5 10-12 10zM16 14C16 9 12 6 5 6c0 6 5 8 11 8z";

const FAVICON_SVG = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-2 -2 36 36"><rect x="-2" y="-2" width="36" height="36" rx="8" fill="#25664a"/><path d="${RODS}" fill="none" stroke="#f8f6f0" stroke-width="2.4" stroke-linecap="round"/><path d="${LEAVES}" fill="#f8f6f0"/></svg>`;

export function Favicon(): JSX.Element {
  const href = `data:image/svg+xml,${encodeURIComponent(FAVICON_SVG)}`;
  return <link rel="icon" type="image/svg+xml" href={href} />;
}

/** The woven sign. */
export function Mark(): JSX.Element {
  return (
    <svg class="mark" viewBox="3 3 26 26" width="26" height="26" aria-hidden="true">
      <path d={RODS} fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" />
      <path d={LEAVES} fill="currentColor" />
    </svg>
  );
}

/** The sign and the site's name, as a link to the front page. */
export function Wordmark({ name }: { name: string }): JSX.Element {
  return (
    <a class="wordmark" href="/">
      <Mark />
      <bdi>{name}</bdi>
    </a>
  );
}
