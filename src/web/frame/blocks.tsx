import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { Mark } from "./mark.tsx";

export type Tone = "neutral" | "info" | "success" | "warning" | "danger";

interface HeadingProps {
  title: Child;
  /** A word or two above the title. */
  eyebrow?: Child;
  /** A sentence under it. */
  children?: Child;
}

/** The page's `<h1>`. */
export function Heading({ title, eyebrow, children }: HeadingProps): JSX.Element {
  return (
    <header class="heading">
      {eyebrow ? <p class="eyebrow">{eyebrow}</p> : null}
      <h1>{title}</h1>
      {children ? <p class="lead">{children}</p> : null}
    </header>
  );
}

interface NoticeProps {
  tone?: Tone;
  title?: string;
  children?: Child;
}

export function Notice({ tone = "info", title, children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice tone-${tone}`} role={tone === "danger" ? "alert" : "status"}>
      {title ? <p class="notice-title">{title}</p> : null}
      {children}
    </div>
  );
}

export function Badge(props: { tone?: Tone; children?: Child }): JSX.Element {
  return <span class={`badge tone-${props.tone ?? "neutral"}`}>{props.children}</span>;
}

interface CardProps {
  title?: Child;
  /** A link, badge or button beside the title. */
  actions?: Child;
  id?: string;
  class?: string;
  children?: Child;
}

export function Card({ title, actions, id, class: extra, children }: CardProps): JSX.Element {
  return (
    <section id={id} class={extra ? `card ${extra}` : "card"}>
      {title || actions ? (
        <header class="card-header">
          {title ? <h2>{title}</h2> : null}
          {actions}
        </header>
      ) : null}
      {children}
    </section>
  );
}

/** Pairs of a name and a value, without those that have none. */
export function Facts(props: { of: Record<string, Child>; class?: string }): JSX.Element | null {
  const facts = Object.entries(props.of).filter(([, value]) => value);
  if (facts.length === 0) return null;
  return (
    <dl class={props.class ? `facts ${props.class}` : "facts"}>
      {facts.map(([name, value]) => (
        <>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </>
      ))}
    </dl>
  );
}

/** Stands where a list has nothing yet; `children` can say how to change that. */
export function EmptyState({ title, children }: { title: string; children?: Child }): JSX.Element {
  return (
    <div class="empty-state">
      <Mark />
      <p class="empty-state-title">{title}</p>
      {children ? <div>{children}</div> : null}
    </div>
  );
}

interface PagerProps {
  /** Addresses of the neighbouring pages, where they exist. */
  previous?: string | null;
  next?: string | null;
  previousLabel?: string;
  nextLabel?: string;
}

export function Pager(props: PagerProps): JSX.Element | null {
  const { previous, next, previousLabel = "Newer", nextLabel = "Older" } = props;
  if (!previous && !next) return null;
  return (
    <nav class="pager" aria-label="Pages">
      {previous ? (
        <a class="button secondary" rel="prev" href={previous}>
          <span aria-hidden="true">←</span> {previousLabel}
        </a>
      ) : null}
      {next ? (
        <a class="button secondary" rel="next" href={next}>
          {nextLabel} <span aria-hidden="true">→</span>
        </a>
      ) : null}
    </nav>
  );
}
