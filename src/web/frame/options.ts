import type { Stylesheet } from "./stylesheet.ts";

export interface Site {
  name: string;
  origin: string;
}

export interface NavLink {
  href: string;
  label: string;
  current?: boolean;
}

/** The same thing in another form: a feed, or the ActivityPub document. */
export interface Alternate {
  type: string;
  href: string;
  title?: string;
}

export interface PageOptions {
  site: Site;
  /** Without the site's name, which the frame adds. */
  title: string;
  /** Plain text for link previews; a long one is shortened. */
  description?: string | null;
  /** Absolute, or a path on this site. So is `image`. */
  canonical?: string | null;
  image?: string | null;
  /** The image is an avatar, which a large preview card would crop. A profile's always is. */
  squareImage?: boolean;
  ogType?: "website" | "article" | "profile";
  lang?: string | null;
  alternates?: readonly Alternate[];
  noindex?: boolean;
  nav?: readonly NavLink[];
  /** `reading` (the default) for posts and text, `wide` for tables, `narrow` for one form. */
  width?: "reading" | "wide" | "narrow";
  /** Applied after the base sheet. The policy forbids `style` attributes. */
  styles?: readonly Stylesheet[];
  status?: number;
  /** Cannot replace the content type or the security headers. */
  headers?: HeadersInit;
  /**
   * Where else a form on this page may lead, redirects included: an address (its origin or custom
   * scheme is allowed) or a scheme such as `https:`.
   */
  formAction?: readonly string[];
}
