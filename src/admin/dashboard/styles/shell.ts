import { type Stylesheet, stylesheet } from "../../../web/frame/index.ts";

/** The menu beside the screen, and the forms and lists that screens share. */
export const shellSheet: Stylesheet = stylesheet(
  "dashboard",
  `
body.width-wide { --measure: 76rem; }
main { padding-top: var(--space-5); }
.dashboard { display: grid; grid-template-columns: minmax(0, 1fr); gap: var(--space-5); }
:is(.menu, .tabs) a {
  padding: .35rem .6rem; border-radius: var(--radius-small); color: var(--muted);
  font-size: .9375rem; font-weight: 550; text-decoration: none;
}
:is(.menu, .tabs) a:hover { background: var(--sunken); color: var(--ink); }
:is(.menu, .tabs) a[aria-current] { background: var(--accent-soft); color: var(--accent-strong); }
.menu, .tabs { display: flex; flex-wrap: wrap; gap: .125rem; }
@media (width <= 56rem) {
  .menu { margin-top: -.75rem; padding-bottom: var(--space-3); border-bottom: 1px solid var(--line); }
  .menu-group { display: contents; }
  .menu .eyebrow { display: none; }
}
@media (width <= 30rem) {
  .menu { display: grid; grid-template-columns: repeat(4, auto); text-align: center; }
  .menu a { padding-inline: 0; }
}
@media (width > 56rem) {
  .dashboard { grid-template: auto 1fr / 9.5rem minmax(0, 1fr); column-gap: var(--space-6); }
  .screen { grid-area: 1 / 2 / 3; }
  .menu { display: grid; gap: var(--space-4); margin: .6rem 0 0 -.6rem; }
  .menu-group { display: grid; gap: 1px; }
  .menu .eyebrow { padding: 0 .6rem .2rem; color: var(--ink); font-size: .7rem; }
}
.screen { overflow-wrap: anywhere; }
.screen > * + * { margin-top: var(--space-5); }
.screen h1 { font-size: clamp(1.7rem, 1.45rem + 1vw, 2.1rem); }
.screen .lead { font-size: 1.0625rem; }
.screen .eyebrow a { text-decoration: none; }
.screen .eyebrow a::before { content: "← " / ""; }
.screen .grid { gap: var(--space-5); }
.screen .empty-state { padding-block: var(--space-5); }
.card .empty-state { border: 0; }
.screen .badge, .screen button.small { white-space: nowrap; }
.screen .table td { min-width: 4.5rem; }
.screen .table td:first-child { min-width: 9rem; }
.screen .table button.small { font-size: var(--text-small); }
.screen .table .cluster { gap: var(--space-1) var(--space-2); }
.form { display: grid; grid-template-columns: minmax(0, 1fr); gap: var(--space-4); max-width: 34rem; }
.form > * { margin-top: 0; }
.form > button { justify-self: start; }
.refusal { outline: 0; scroll-margin-top: 5rem; }
.rows { padding: 0; list-style: none; }
.rows > li { display: grid; grid-template-columns: minmax(0, 1fr); gap: var(--space-2); padding-block: var(--space-3); border-top: 1px solid var(--line); }
.rows > li:last-child { padding-bottom: 0; }
.spread { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: var(--space-2) var(--space-4); }
.spread > .main { flex: 1 1 16rem; min-width: 0; }
.note { display: block; color: var(--muted); font-size: var(--text-small); }
.said { font: .8125rem/1.5 var(--font-mono); unicode-bidi: isolate; }
.quote { padding-inline-start: var(--space-4); border-inline-start: 3px solid var(--line); white-space: pre-line; unicode-bidi: plaintext; }
.screen pre { max-height: 32rem; overflow-y: auto; white-space: pre-wrap; }
.form:has(textarea[spellcheck=false]) { max-width: none; }
.copy { font-size: clamp(.85rem, 2.5vw, 1rem); user-select: all; }
.notice .copy { background: var(--surface); }
.screen summary { color: var(--muted); font-size: var(--text-small); }
.screen details > :not(summary) { margin-top: var(--space-2); }
.screen .facts { font-size: .9375rem; }
.screen .facts dt { overflow-wrap: break-word; }
.setbacks strong + .said { margin-inline-start: var(--space-2); }
.emoji-picture { width: 2rem; height: 2rem; object-fit: contain; vertical-align: middle; }
@media (forced-colors: active) { :is(.menu, .tabs) a[aria-current] { text-decoration: underline; } }
`,
);
