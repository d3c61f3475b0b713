/**
 * The page's skeleton under a band of lattice, and three ways to arrange things: `.stack` (down),
 * `.cluster` (across, wrapping) and `.grid` (equal columns). `main` is itself a stack.
 */
export const LAYOUT = `
body { --measure: 42rem; display: flex; flex-direction: column; min-height: 100dvh; }
body.width-wide { --measure: 70rem; }
body.width-narrow { --measure: 27rem; }
body::before {
  --rod: transparent 0 42%, var(--accent) 46% 54%, transparent 58%;
  content: ""; height: 14px; opacity: .5;
  background: linear-gradient(45deg, var(--rod)), linear-gradient(-45deg, var(--rod));
  background-size: 14px 14px;
  mask-image: linear-gradient(#000, rgb(0 0 0 / .15));
}
.site-header, main, .site-footer { width: min(100% - 2rem, var(--measure)); margin-inline: auto; }
main { flex: 1; padding-block: clamp(1.5rem, 5vw, 2.5rem) 3.5rem; }
main > * + * { margin-top: var(--space-5); }
main > h2:not(:first-child) { margin-top: var(--space-6); }
main > h2 + * { margin-top: var(--space-3); }
.skip-link {
  position: absolute; top: var(--space-2); left: var(--space-2); z-index: 1;
  padding: var(--space-2) var(--space-4); border-radius: var(--radius-small); background: var(--surface);
}
.skip-link:not(:focus) { clip-path: inset(50%); }
.site-header, .site-footer {
  display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between;
  gap: var(--space-2) var(--space-5); padding-block: var(--space-4);
}
.site-header { border-bottom: 1px solid var(--line); }
.site-footer { border-top: 1px solid var(--line); color: var(--muted); font-size: .8125rem; }
.site-footer a { color: inherit; overflow-wrap: anywhere; }
.wordmark {
  display: flex; align-items: center; gap: .55rem; color: var(--ink); text-decoration: none;
  font: 700 1.3rem/1.2 var(--font-display); letter-spacing: -.012em; overflow-wrap: anywhere;
}
.mark { flex: none; color: var(--accent); }
.site-nav { display: flex; flex-wrap: wrap; gap: .125rem; margin-inline: -.7rem; }
.site-nav a {
  padding: .45rem .7rem; border-radius: var(--radius-small); color: var(--muted);
  font-size: .9375rem; font-weight: 550; text-decoration: none;
}
.site-nav a:hover { background: var(--sunken); color: var(--ink); }
.site-nav a[aria-current] { background: var(--accent-soft); color: var(--accent-strong); }
.heading > * + * { margin-top: var(--space-2); }
.stack > * + * { margin-top: var(--space-4); }
.cluster { display: flex; flex-wrap: wrap; align-items: center; gap: var(--space-2) var(--space-3); }
.grid { display: grid; gap: var(--space-4); grid-template-columns: repeat(auto-fit, minmax(min(100%, 19rem), 1fr)); }
.error-page { display: grid; gap: var(--space-3); justify-items: center; padding-block: 10vh; text-align: center; overflow-wrap: anywhere; }
.error-page .button { margin-top: var(--space-3); }
@media (forced-colors: active) { .site-nav a[aria-current] { text-decoration: underline; } }
@media print { body::before, .site-nav, .pager { display: none; } }
`;
