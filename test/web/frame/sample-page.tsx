/** @jsxImportSource hono/jsx */
import {
  Badge,
  Card,
  EmptyState,
  Field,
  Heading,
  Notice,
  Pager,
  page,
  Table,
  Time,
} from "../../../src/web/frame/index.ts";

const POST = `<p>Planted the willow today with <a class="u-url mention" href="/@ada">@ada</a>. It roots in a week if you keep it wet. <a class="mention hashtag" href="/tags/hedges">#hedges</a></p>
<p><a id="long-link" href="/notes"><span class="invisible">https://</span><span class="ellipsis">garden.example/notes/living-wi</span><span class="invisible">llow-fences-and-how-to-weave-them</span></a></p>
<blockquote><p>Weave on the diagonal, and it sprouts along its whole length.</p></blockquote>
<p>${"Weidenflechtzaun".repeat(8)}</p><p>שלום, עולם!</p>
<pre><code>${"rods = length / spacing; ".repeat(6)}</code></pre><ul><li>Forty rods</li><li>Some <code>twine</code></li></ul>`;

const DELIVERIES = [
  { host: "social.example", state: "Delivered", tone: "success", tries: 1 },
  { host: `${"a-long-name.".repeat(6)}example`, state: "Waiting", tone: "warning", tries: 4 },
  { host: "gone.example", state: "Failed", tone: "danger", tries: 12 },
];

/** Every component at once, with content that tries to break the layout. */
export function samplePage(origin, options = {}) {
  const nav = ["Overview", "Deliveries", "Accounts", "Reports", "Relay"].map((label, index) => ({
    label,
    href: `/${label.toLowerCase()}`,
    current: index === 1,
  }));
  return page(
    { site: { name: "Willow Commons", origin }, title: "Deliveries", nav, ...options },
    <>
      <Heading eyebrow="Dashboard" title="Did my post get there?">
        What is waiting or has failed, with each server's own answer.
      </Heading>
      <div class="grid">
        {["info", "success", "warning", "danger"].map((tone) => (
          <Notice tone={tone} title={`A notice of ${tone}`}>
            Two servers have not answered since yesterday. <a href="/hosts">See which</a>
          </Notice>
        ))}
      </div>
      <Table
        caption="Deliveries"
        rows={DELIVERIES}
        columns={[
          { label: "Host", cell: (row) => row.host },
          { label: "State", cell: (row) => <Badge tone={row.tone}>{row.state}</Badge> },
          { label: "Last try", cell: () => <Time value="2026-03-05T14:07:00Z" /> },
          { label: "Tries", cell: (row) => row.tries, align: "end" },
          {
            label: "Action",
            align: "end",
            cell: () => (
              <button type="button" class="secondary small">
                Retry
              </button>
            ),
          },
        ]}
      />
      <div class="grid">
        <Card title="A post" actions={<Badge>Unlisted</Badge>}>
          <div class="prose" dangerouslySetInnerHTML={{ __html: POST }} />
        </Card>
        <Card title="New account">
          <form method="post" action="/submit">
            <Field name="name" label="Name" hint="Letters, digits and underscores." verbatim />
            <Field name="password" type="password" label="Password" error="That is too short." />
            <Field
              name="type"
              type="select"
              label="Type"
              value="Group"
              options={["Person", "Group"].map((value) => ({ value, label: value }))}
            />
            <Field name="note" type="textarea" label="About" rows={2} value={"\nSecond line"} />
            <Field
              name="locked"
              type="checkbox"
              label="Approve followers"
              hint="You decide who."
              checked
            />
            <div class="cluster">
              <button type="submit">Create</button>
              <button type="button" class="danger">
                Delete
              </button>
            </div>
          </form>
        </Card>
      </div>
      <EmptyState title="No open reports">Reports from other servers appear here.</EmptyState>
      <Pager previous="/?before=1" next="/?after=9" />
    </>,
  );
}
