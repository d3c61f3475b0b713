import { type Stylesheet, stylesheet } from "../../../web/frame/index.ts";

/** Numbers, steps, the chart and the waterfall. Sizes that vary are SVG attributes, which the policy allows. */
export const figuresSheet: Stylesheet = stylesheet(
  "figures",
  `
.tiles { display: grid; gap: var(--space-3); grid-template-columns: repeat(auto-fit, minmax(min(30%, 9rem), 1fr)); }
.tile {
  display: grid; align-content: start; padding: var(--space-3) clamp(.6rem, 2.5vw, 1rem); border: 1px solid var(--line);
  border-radius: var(--radius); background: var(--surface); color: var(--muted);
  font-size: var(--text-small); text-decoration: none; overflow-wrap: normal;
}
a.tile:hover { border-color: var(--edge); color: var(--ink); }
.tile strong { color: var(--tone, var(--ink)); font: 700 1.75rem/1.25 var(--font-display); }
.steps { padding: 0; list-style: none; counter-reset: step; }
.steps > li { position: relative; padding: .15rem 0 var(--space-5) 2.9rem; counter-increment: step; }
.steps > li > * + * { margin-top: var(--space-2); }
.steps > li:last-child { padding-bottom: 0; }
.steps > li::before {
  content: counter(step); position: absolute; inset: 0 auto auto 0; width: 1.9rem; border-radius: 50%;
  background: var(--tone-soft, var(--accent-soft)); color: var(--tone, var(--accent));
  font-weight: 700; line-height: 1.9rem; text-align: center;
}
.steps > li:not(:last-child)::after { content: ""; position: absolute; inset: 2.2rem auto .3rem .92rem; border-left: 1px solid var(--line); }
.setbacks { display: grid; gap: var(--space-2); padding: var(--space-3); border-radius: var(--radius-small); background: var(--paper); list-style: none; font-size: .9375rem; }
.chart figcaption strong { color: var(--tone); }
.chart svg { display: block; margin-block: var(--space-2) var(--space-1); border-bottom: 1px solid var(--edge); }
.chart rect, .span rect { fill: var(--tone); }
.chart line { stroke: var(--line); stroke-dasharray: 3 3; }
.chart text { fill: var(--muted); font-size: .75rem; }
.chart .spread { color: var(--muted); font-size: .75rem; }
.waterfall { padding: 0; list-style: none; }
.span { border-top: 1px solid var(--line); }
.span summary, .waterfall-scale {
  display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr) 4.5rem; align-items: center;
  gap: 0 var(--space-3); padding-block: .35rem; font-variant-numeric: tabular-nums;
}
.screen .span summary { color: var(--ink); }
.span summary:hover { background: var(--paper); }
.span-name { padding-inline-start: calc(var(--depth, 0) * .8rem); }
.span-name::before { content: "▸ " / ""; color: var(--edge); }
.span [open] .span-name::before { content: "▾ " / ""; }
.span-time { color: var(--muted); text-align: end; }
.span svg { overflow: visible; border-radius: 3px; background: var(--sunken); }
.screen .span .facts { margin-bottom: var(--space-3); padding: var(--space-3); border-radius: var(--radius-small); background: var(--paper); font-size: .8125rem; }
.waterfall-scale { padding: 0; color: var(--muted); font-size: .75rem; }
.waterfall-scale > * { grid-column: 2; }
.depth-1 { --depth: 1; } .depth-2 { --depth: 2; } .depth-3 { --depth: 3; }
.depth-4 { --depth: 4; } .depth-5 { --depth: 5; } .depth-6 { --depth: 6; }
@media (width <= 40rem) {
  .tiles:has(> :nth-child(4)) { grid-template-columns: 1fr 1fr; }
  .span summary, .waterfall-scale { grid-template-columns: minmax(0, 1fr) auto; row-gap: .2rem; }
  .span svg, .waterfall-scale > * { grid-area: 2 / 1 / auto / 3; }
}
`,
);
