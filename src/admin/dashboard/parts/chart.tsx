import type { JSX } from "hono/jsx/jsx-runtime";
import type { DayCount } from "../../../traces/counts.ts";
import { Table, Time, type Tone } from "../../../web/frame/index.ts";
import { counted, grouped } from "../../../web/wording.ts";

const HEIGHT = 120;
/** Room for the label of the scale. */
const TOP = 18;

interface BarsProps {
  days: DayCount[];
  direction: "inbound" | "outbound";
  label: string;
  tone: Tone;
}

function Bars({ days, direction, label, tone }: BarsProps): JSX.Element {
  const counts = days.map((day) => day[direction]);
  const most = Math.max(...counts);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const summary = `${counted(total, "activity", "activities")} in ${days.length} days`;
  const across = (slots: number): string => `${((slots * 100) / days.length).toFixed(2)}%`;
  return (
    <figure class={`chart tone-${tone}`}>
      <figcaption>
        <strong>{label}</strong> <span class="muted small">{summary}</span>
      </figcaption>
      <svg
        width="100%"
        height={HEIGHT}
        role="img"
        aria-label={`${label}: ${summary}, at most ${most} in a day, and ${counts.at(-1)} today`}
      >
        <text y={TOP - 5}>{most > 0 ? `${grouped(most)} a day` : "None yet"}</text>
        <line x2="100%" y1={TOP} y2={TOP} />
        {days.map(({ day, [direction]: count }, index) => {
          if (count === 0) return null;
          const height = Math.max(2, Math.round((count / most) * (HEIGHT - TOP)));
          return (
            <rect x={across(index + 0.15)} y={HEIGHT - height} width={across(0.7)} height={height}>
              <title>{`${new Date(day).toUTCString().slice(5, 11)}: ${grouped(count)}`}</title>
            </rect>
          );
        })}
      </svg>
      <div class="spread" aria-hidden="true">
        <Time value={days[0]?.day ?? Number.NaN} format="date" />
        <span>Today</span>
      </div>
    </figure>
  );
}

/** Each direction has its own scale: a server takes in far more than it sends. */
export function ActivityChart({ days }: { days: DayCount[] }): JSX.Element {
  return (
    <>
      <div class="grid">
        <Bars days={days} direction="inbound" label="In" tone="info" />
        <Bars days={days} direction="outbound" label="Out" tone="success" />
      </div>
      <details>
        <summary>Show as a table</summary>
        <Table
          caption="Activities per day, in UTC"
          rows={days.toReversed()}
          columns={[
            { label: "Day", cell: ({ day }) => <Time value={day} format="date" /> },
            { label: "In", align: "end", cell: ({ inbound }) => grouped(inbound) },
            { label: "Out", align: "end", cell: ({ outbound }) => grouped(outbound) },
          ]}
        />
      </details>
    </>
  );
}
