import type { JSX } from "hono/jsx/jsx-runtime";
import { SECOND } from "../../../platform/time.ts";
import type { RecordedSpan } from "../../../platform/tracing/spans.ts";
import { Badge, Facts } from "../../../web/frame/index.ts";

/** The stylesheet indents no further. */
const DEEPEST = 6;
/** In percent. A Worker's clock stands still between I/Os, so many spans last no time at all. */
const NARROWEST = 0.6;

/** Each span followed by its children. One whose parent was not kept starts a tree of its own. */
function inTreeOrder(spans: RecordedSpan[]): { span: RecordedSpan; depth: number }[] {
  const ids = new Set<string | null>(spans.map(({ spanId }) => spanId));
  const children = Map.groupBy(spans, ({ parentId }) => (ids.has(parentId) ? parentId : null));
  const under = (id: string | null, depth: number): ReturnType<typeof inTreeOrder> =>
    (children.get(id) ?? []).flatMap((span) => [{ span, depth }, ...under(span.spanId, depth + 1)]);
  return under(null, 0);
}

function duration(milliseconds: number): string {
  if (milliseconds < SECOND) return `${Math.round(milliseconds)} ms`;
  return `${(milliseconds / SECOND).toFixed(1)} s`;
}

export function Waterfall({ spans }: { spans: RecordedSpan[] }): JSX.Element {
  const start = Math.min(...spans.map((span) => span.start));
  const length = Math.max(...spans.map((span) => span.end - start), 1);
  const share = (time: number): number => (time / length) * (100 - NARROWEST);
  return (
    <div>
      <div class="waterfall-scale" aria-hidden="true">
        <div class="spread">
          <span>0 ms</span>
          <span>{duration(length)}</span>
        </div>
      </div>
      <ol class="waterfall">
        {inTreeOrder(spans).map(({ span, depth }) => {
          const { name, error, attributes } = span;
          const inbox = URL.parse(String(attributes["fedge.inbox"] ?? ""));
          const details = Object.entries(attributes).map(([key, value]) => [key, String(value)]);
          const tone = error !== null ? "danger" : inbox ? "success" : "info";
          return (
            <li class={`span tone-${tone} depth-${Math.min(depth, DEEPEST)}`}>
              <details>
                <summary>
                  <span class="span-name">
                    {name} <span class="muted">{inbox?.host}</span>{" "}
                    {error === null ? null : <Badge tone="danger">Failed</Badge>}
                  </span>
                  <svg width="100%" height="12" aria-hidden="true">
                    <rect
                      x={`${share(span.start - start).toFixed(2)}%`}
                      width={`${(share(span.end - span.start) + NARROWEST).toFixed(2)}%`}
                      height="12"
                      rx="2"
                    />
                  </svg>
                  <span class="span-time">{duration(span.end - span.start)}</span>
                </summary>
                <Facts
                  of={{
                    Error: error,
                    "Began after": duration(span.start - start),
                    "Recorded by": span.scope,
                    ...Object.fromEntries(details),
                  }}
                />
              </details>
            </li>
          );
        })}
      </ol>
    </div>
  );
}
