/**
 * Plain elements, and `.prose` for running text and users' HTML. Mastodon sends a long link as
 * `.invisible` and `.ellipsis` spans, which show it shortened while it can still be copied whole.
 */
export const TEXT = `
*, ::before, ::after { box-sizing: border-box; }
html { -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body {
  margin: 0; background: var(--paper); color: var(--ink);
  font: 1rem/1.55 var(--font-text); overflow-wrap: break-word;
}
h1, h2, h3, h4, h5, h6, p, ul, ol, dl, dd, pre, figure, blockquote { margin: 0; }
h1, h2, h3 {
  font-family: var(--font-display); font-weight: 700; line-height: 1.2; letter-spacing: -.012em;
  text-wrap: balance; overflow-wrap: anywhere;
}
h1 { font-size: clamp(1.85rem, 1.5rem + 1.6vw, 2.5rem); }
h2 { font-size: 1.4rem; }
h3 { font-size: 1.15rem; }
a { color: var(--accent); text-decoration-thickness: 1px; text-underline-offset: .18em; }
a:hover { color: var(--accent-strong); text-decoration-thickness: 2px; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
::selection { background: var(--accent); color: var(--on-accent); }
img, video, svg { max-width: 100%; }
img, video { height: auto; }
hr { margin-inline: 0; border: 0; border-top: 1px solid var(--line); }
summary { cursor: pointer; }
code, kbd, samp, pre { font-family: var(--font-mono); font-size: .875em; }
code { padding: .1em .35em; border-radius: .3em; background: var(--sunken); overflow-wrap: anywhere; }
pre {
  padding: var(--space-3) var(--space-4); border-radius: var(--radius-small);
  background: var(--sunken); overflow-x: auto; tab-size: 2;
}
pre code { padding: 0; background: none; font-size: inherit; }
.lead { color: var(--muted); font-size: 1.125rem; max-width: 42rem; text-wrap: pretty; }
.eyebrow {
  color: var(--accent); font-size: .78rem; font-weight: 650;
  letter-spacing: .09em; text-transform: uppercase;
}
.muted { color: var(--muted); }
.small { font-size: var(--text-small); }
img.emoji { width: auto; height: 1.25em; object-fit: contain; vertical-align: -.25em; }
.visually-hidden {
  position: absolute; width: 1px; height: 1px; overflow: hidden;
  clip-path: inset(50%); white-space: nowrap;
}
.prose { line-height: 1.6; overflow-wrap: anywhere; }
.prose :is(p, li, blockquote, h1, h2, h3, h4, h5, h6) { unicode-bidi: plaintext; }
.prose :is(p, ul, ol, dl, pre, blockquote, figure, table):not(:first-child) { margin-top: .8em; }
.prose :is(h1, h2, h3, h4, h5, h6):not(:first-child) { margin-top: 1.4em; }
.prose h1 { font-size: 1.5em; }
.prose h2 { font-size: 1.3em; }
.prose h3 { font-size: 1.15em; }
.prose :is(ul, ol) { padding-inline-start: 1.5em; }
.prose li + li { margin-top: .25em; }
.prose ::marker { color: var(--muted); }
.prose blockquote { padding-inline-start: 1em; border-inline-start: 3px solid var(--accent); color: var(--muted); }
.prose hr { margin-block: 1.5em; }
.prose table { display: block; overflow-x: auto; border-collapse: collapse; overflow-wrap: normal; }
.prose :is(th, td) { padding: .3em .7em; border: 1px solid var(--line); text-align: start; }
.prose :is(.mention, .hashtag) { font-weight: 550; text-decoration: none; }
.prose :is(.mention, .hashtag):hover { text-decoration: underline; }
.prose a .invisible { font-size: 0; line-height: 0; }
.prose a .ellipsis::after { content: "…"; }
`;
