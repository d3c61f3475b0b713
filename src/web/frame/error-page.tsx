import type { Site } from "./options.ts";
import { page } from "./page.tsx";

const TITLES: Record<number, string> = {
  401: "Sign in first",
  403: "Not allowed",
  404: "Not found",
  410: "No longer here",
  429: "Too many requests",
  503: "Not available just now",
};

/** Tells a person what went wrong. Pass a `Refusal`'s status, message and headers. */
export function errorPage(
  site: Site,
  status: number,
  message: string,
  headers?: HeadersInit,
): Response {
  const title = TITLES[status] ?? (status >= 500 ? "Something went wrong" : "That did not work");
  return page(
    { site, title, status, headers, noindex: true },
    <div class="error-page">
      <p class="eyebrow">Error {status}</p>
      <h1>{title}</h1>
      <p class="lead">{message}</p>
      <a class="button secondary" href="/">
        Go to the front page
      </a>
    </div>,
  );
}
