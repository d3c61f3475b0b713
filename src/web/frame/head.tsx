import type { JSX } from "hono/jsx/jsx-runtime";
import { shortened } from "../wording.ts";
import { Favicon } from "./mark.tsx";
import type { PageOptions } from "./options.ts";
import type { Stylesheet } from "./stylesheet.ts";

/** With its ellipsis, 300. */
const DESCRIPTION_LENGTH = 299;

interface HeadProps {
  options: PageOptions;
  sheets: readonly Stylesheet[];
}

export function Head({ options, sheets }: HeadProps): JSX.Element {
  const { site, title } = options;
  const description = shortened(
    (options.description ?? "").replace(/\s+/g, " ").trim(),
    DESCRIPTION_LENGTH,
  );
  const canonical = absolute(options.canonical, site.origin);
  const image = absolute(options.image, site.origin);
  const isSquare = options.squareImage ?? options.ogType === "profile";
  const card = image && !isSquare ? "summary_large_image" : "summary";
  return (
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <meta name="color-scheme" content="light dark" />
      <title>{title === site.name ? title : `${title} · ${site.name}`}</title>
      {options.noindex ? <meta name="robots" content="noindex" /> : null}
      {description ? <meta name="description" content={description} /> : null}
      <meta property="og:site_name" content={site.name} />
      <meta property="og:title" content={title} />
      <meta property="og:type" content={options.ogType ?? "website"} />
      {description ? <meta property="og:description" content={description} /> : null}
      {canonical ? <meta property="og:url" content={canonical} /> : null}
      {image ? <meta property="og:image" content={image} /> : null}
      <meta name="twitter:card" content={card} />
      {canonical ? <link rel="canonical" href={canonical} /> : null}
      {options.alternates?.map((link) => (
        <link rel="alternate" type={link.type} href={link.href} title={link.title} />
      ))}
      <Favicon />
      {sheets.map((sheet) => (
        <style data-name={sheet.name} dangerouslySetInnerHTML={{ __html: sheet.css }} />
      ))}
    </head>
  );
}

function absolute(address: string | null | undefined, origin: string): string | null {
  if (!address || !URL.canParse(address, origin)) return null;
  const url = new URL(address, origin);
  return url.protocol === "https:" || url.protocol === "http:" ? url.href : null;
}
