import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { RowError } from "../../../text/csv/read.ts";
import { cutAt } from "../../../text/plain.ts";
import { Notice, Table, type Tone } from "../../../web/frame/index.ts";
import { counted, grouped } from "../../../web/wording.ts";

const JSON_LENGTH = 100_000;
const ROW_ERRORS_SHOWN = 200;

/** What another server said. It stays text, and cannot turn the text around it. */
export function Said({ children }: { children: Child }): JSX.Element {
  return <span class="said">{children}</span>;
}

export function Json({ value }: { value: unknown }): JSX.Element {
  const text = JSON.stringify(value, null, 2);
  const rest = text.length - JSON_LENGTH;
  return (
    <pre tabindex={0}>
      <code>{cutAt(text, JSON_LENGTH)}</code>
      {rest > 0 ? `\n… and ${counted(rest, "more character")}` : null}
    </pre>
  );
}

/** One click selects all of it. */
export function Copy({ children }: { children: string }): JSX.Element {
  return (
    <pre class="copy">
      <code>{children}</code>
    </pre>
  );
}

interface TileProps {
  count: number;
  label: string;
  /** Its colour, unless it is zero. */
  tone: Tone;
  href: string;
}

export function Tile({ count, label, tone, href }: TileProps): JSX.Element {
  return (
    <a class={count > 0 ? `tile tone-${tone}` : "tile"} href={href}>
      <strong>{grouped(count)}</strong> {label}
    </a>
  );
}

export function NewToken({ token, children }: { token: string; children: Child }): JSX.Element {
  return (
    <Notice tone="success" title="Copy this token now">
      <p>{children} It is not shown again.</p>
      <Copy>{token}</Copy>
    </Notice>
  );
}

export function RowErrors({ errors }: { errors: RowError[] }): JSX.Element | null {
  if (errors.length === 0) return null;
  const rest = errors.length - ROW_ERRORS_SHOWN;
  return (
    <>
      <Table
        caption="Rows that could not be used"
        rows={errors.slice(0, ROW_ERRORS_SHOWN)}
        columns={[
          { label: "Value", cell: ({ value }) => <Said>{value}</Said> },
          { label: "Line", cell: ({ line }) => line },
          { label: "Cause", cell: ({ cause }) => cause },
        ]}
      />
      {rest > 0 ? <p class="note">And {counted(rest, "more row")}.</p> : null}
    </>
  );
}

interface ImportReportProps {
  added: number;
  skipped: number;
  errors: RowError[];
}

export function ImportReport({ added, skipped, errors }: ImportReportProps): JSX.Element {
  return (
    <>
      <Notice tone={errors.length > 0 ? "warning" : "success"} title="The list was read">
        {grouped(added)} added, {grouped(skipped)} there already, {grouped(errors.length)} not
        usable.
      </Notice>
      <RowErrors errors={errors} />
    </>
  );
}

export function lookUpHref(address: string): string {
  return `/admin/lookup?${new URLSearchParams({ q: address })}`;
}
