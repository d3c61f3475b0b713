import { type Stylesheet, stylesheet } from "../../frame/index.ts";

/** A post's own page: the thread around it, and an article set for long reading. */
export const threadSheet: Stylesheet = stylesheet(
  "thread",
  `
.thread > * + * { margin-top: var(--space-3); }
.thread > :is(h2, .pager) { margin-top: var(--space-6); }
.thread-note { color: var(--muted); font-size: var(--text-small); }
.thread .post:not(.main-post) { box-shadow: none; }
.ancestor { position: relative; overflow: visible; background: none; }
.ancestor::after { content: ""; position: absolute; top: 100%; left: 2.6rem; width: 2px; height: calc(var(--space-3) + 2px); background: var(--edge); }
.depth-1 { --depth: 1; }
.depth-2 { --depth: 2; }
.depth-3 { --depth: 3; }
.depth-1, .depth-2, .depth-3 { margin-inline-start: calc(var(--depth) * clamp(.6rem, 3.5vw, 1.75rem)); border-inline-start-width: 3px; }
.main-post h1 { font-size: clamp(1.5rem, 1.3rem + 1vw, 1.9rem); }
.main-post > .visually-hidden + * { margin-top: 0; }
.main-post .prose { font-size: 1.15rem; }
#post > footer { margin-top: var(--space-4); padding-top: var(--space-3); border-top: 1px solid var(--line); }
@media (width > 30rem) { .respond { margin-inline-start: auto; } }
.article { max-width: 38rem; margin-inline: auto; padding-top: var(--space-3); }
.article > h1 { font-size: clamp(2rem, 1.45rem + 2.6vw, 3rem); line-height: 1.1; letter-spacing: -.02em; }
.article > header { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: var(--space-3); margin-block: var(--space-5) var(--space-6); padding-bottom: var(--space-5); border-bottom: 1px solid var(--line); }
#post.article > footer { margin-top: var(--space-6); }
.article .post-body > * + * { margin-top: var(--space-5); }
.article .prose { font: clamp(1.125rem, 1.05rem + .35vw, 1.25rem)/1.65 var(--font-display); hyphens: auto; }
.article .prose :is(p, ul, ol, pre, blockquote):not(:first-child) { margin-top: 1.1em; }
.article .prose :is(h1, h2, h3, h4):not(:first-child) { margin-top: 1.7em; }
.article .prose :is(h1, h2, h3, h4) + :is(p, ul, ol):not(:first-child) { margin-top: .5em; }
.article .prose blockquote { font-size: 1.08em; font-style: italic; }
.article .prose pre { font-size: .875rem; }
.article .prose :not(pre) > code { font-size: .78em; }
.article .prose hr { width: 5rem; margin: 2.2em auto; border-color: var(--edge); }
`,
);
