// A screen is one address. Its forms post to that same address and name an action in the field
// `intent`, so a refused form or an expired session never leaves the page that it was on.

import type { Child } from "hono/jsx";
import type { App } from "../../../platform/app.ts";
import type { Submission } from "./submission.ts";

export interface Visit {
  app: App;
  request: Request;
  url: URL;
  /** The parameters in the screen's path. */
  params: Record<string, string>;
}

export interface View {
  title: string;
  /** A sentence under the title. */
  lead?: Child;
  /** The screen that this one is a detail of. */
  parent?: { href: string; label: string };
  body: Child;
}

export type Outcome =
  /** The browser is sent on, to `to` or back to the screen, which says `notice` once. */
  | { notice: string; to?: string }
  /** Shown at once above the screen: a secret or a report, which cannot be loaded again. */
  | { result: Child }
  /** A download. */
  | Response;

/** A `Refusal` that it throws is shown in its form. */
export type Action = (visit: Visit, form: Submission) => Promise<Outcome>;

export interface Screen {
  path: string;
  /** A `Response` is a download. */
  show(visit: Visit): Promise<View | Response>;
  actions?: Record<string, Action>;
}
