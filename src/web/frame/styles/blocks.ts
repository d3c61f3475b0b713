/** The components, and `dl.facts` for pairs of a name and a value. */
export const BLOCKS = `
.card {
  min-width: 0; padding: clamp(1rem, 3.5vw, 1.5rem); border: 1px solid var(--line);
  border-radius: var(--radius); background: var(--surface); box-shadow: var(--shadow);
}
.card > * + * { margin-top: var(--space-4); }
.card-header { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: var(--space-2) var(--space-4); }
.card-header h2 { font-size: 1.25rem; }
.notice {
  padding: var(--space-3) var(--space-4); border-radius: var(--radius-small);
  border: 1px solid color-mix(in srgb, var(--tone) 30%, transparent); background: var(--tone-soft);
}
.notice > :is(p, ul, ol, pre, form):not(:first-child) { margin-top: var(--space-1); }
.notice a:not(.button) { color: var(--tone); }
.notice-title { color: var(--tone); font-weight: 650; }
.badge {
  display: inline-block; padding: .1rem .55rem; border: 1px solid transparent; border-radius: 1rem;
  background: var(--tone-soft); color: var(--tone);
  font: 600 .78rem/1.45 var(--font-text); letter-spacing: .01em; overflow-wrap: normal;
}
.empty-state {
  display: grid; gap: var(--space-1); justify-items: center; padding: var(--space-6) var(--space-4);
  border: 1px dashed var(--edge); border-radius: var(--radius); color: var(--muted); text-align: center;
}
.empty-state .mark { margin-bottom: var(--space-2); color: var(--edge); }
.empty-state-title { color: var(--ink); font: 700 1.15rem/1.3 var(--font-display); }
.pager { display: flex; gap: var(--space-3); }
.pager [rel=next] { margin-inline-start: auto; }
.facts { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: var(--space-2) var(--space-5); }
.facts dt { color: var(--muted); }
.table { position: relative; overflow-x: auto; border: 1px solid var(--line); border-radius: var(--radius); background: var(--surface); }
.table table { width: 100%; border-collapse: collapse; font-size: .9375rem; font-variant-numeric: tabular-nums; }
.table :is(th, td) { padding: .6rem var(--space-4); text-align: start; vertical-align: baseline; }
.table th { color: var(--muted); font-size: .8125rem; font-weight: 600; white-space: nowrap; }
.table td { min-width: 6rem; overflow-wrap: anywhere; }
.table tbody tr { border-top: 1px solid var(--line); }
.table time { white-space: nowrap; }
.card > .table { border: 0; border-radius: 0; }
@media (width > 40rem) {
  .table .end { text-align: end; }
  .table .end .cluster { justify-content: end; }
  .card > .table :is(th, td):first-child { padding-inline-start: var(--space-1); }
  .card > .table :is(th, td):last-child { padding-inline-end: var(--space-1); }
}
@media (width <= 40rem) {
  .table thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  .table :is(table, tbody, tr) { display: block; }
  .table tbody tr { padding: var(--space-3) var(--space-4); }
  .table tbody tr:first-child { border-top: 0; }
  .card > .table tbody tr { padding-inline: 0; }
  .table td { display: grid; grid-template-columns: 30% minmax(0, 1fr); gap: var(--space-3); align-items: baseline; padding: .2rem 0; }
  .table td::before { content: attr(data-label); color: var(--muted); font-size: .8125rem; }
  .table td:has(> :empty) { display: none; }
}
`;
