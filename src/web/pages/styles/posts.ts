import { type Stylesheet, stylesheet } from "../../frame/index.ts";

/** A post, and all that it may hold. */
export const postSheet: Stylesheet = stylesheet(
  "posts",
  `
.posts > * + * { margin-top: var(--space-3); }
.post {
  padding: clamp(1rem, 3.5vw, 1.35rem); border: 1px solid var(--line); border-radius: var(--radius);
  background: var(--surface); box-shadow: var(--shadow); overflow: hidden;
}
.post > * + *, .post-body > * + * { margin-top: var(--space-3); }
.post > header { display: flex; align-items: start; justify-content: space-between; gap: var(--space-3); }
.post-label { color: var(--accent); font-size: .8125rem; font-weight: 600; }
.post-time { flex: none; padding-block: .15rem; color: var(--muted); font-size: .8125rem; text-decoration: none; }
.post-title { font-size: 1.45rem; }
.post-title a { color: inherit; text-decoration: none; }
:is(.post-time, .post-title a, article > footer a):hover { text-decoration: underline; }
.read-on { font-weight: 550; white-space: nowrap; }
article > footer { display: flex; flex-wrap: wrap; gap: var(--space-1) var(--space-4); color: var(--muted); font-size: .8125rem; }
article > footer a { font-weight: 550; text-decoration: none; }
article > footer:empty, .post-body:empty { display: none; }
.fold > summary {
  display: flex; align-items: center; justify-content: space-between; gap: var(--space-3);
  padding: .6rem .9rem; border-radius: var(--radius-small); background: var(--warning-soft);
  font-weight: 550; line-height: 1.4; list-style: none; overflow-wrap: anywhere;
}
summary::-webkit-details-marker { display: none; }
.fold > summary small { display: block; color: var(--warning); font: 650 .72rem/1.5 var(--font-text); letter-spacing: .07em; text-transform: uppercase; }
.fold > summary::after { content: "Show"; flex: none; padding: .2rem .7rem; border: 1px solid; border-radius: 1rem; color: var(--warning); font: 600 .8125rem/1.4 var(--font-text); }
.fold[open] > summary { margin-bottom: var(--space-3); }
.fold[open] > summary::after { content: "Hide"; }
.gallery { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: var(--space-2); }
.gallery figure { position: relative; }
.gallery :is(figure:not(.image), figure:first-child:nth-last-child(odd)) { grid-column: 1 / -1; }
.gallery :is(img, video, audio) { display: block; width: 100%; border-radius: var(--radius-small); }
.gallery :is(img, video) { max-height: 32rem; background: var(--sunken); object-fit: contain; }
.gallery video:not([width]) { aspect-ratio: 16 / 9; }
.gallery figure:not(:only-child) img { aspect-ratio: 3 / 2; object-fit: cover; }
.gallery figcaption { margin-top: var(--space-1); color: var(--muted); font: .8125rem/1.5 var(--font-text); }
.gallery .image summary {
  position: absolute; top: var(--space-2); left: var(--space-2); padding: .2rem .55rem; border-radius: .3rem;
  background: rgb(15 20 17 / .8); color: #fff; font-size: .75rem; font-weight: 600; list-style: none;
}
.gallery .image figcaption:not(:has([open])) { margin: 0; }
.link-card { display: grid; padding: .65rem .9rem; border: 1px solid var(--line); border-radius: var(--radius-small); text-decoration: none; }
.link-card:hover { background: var(--sunken); }
.link-card > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.link-card span { color: var(--muted); font-size: var(--text-small); }
.event { padding: var(--space-3) var(--space-4); border-radius: var(--radius-small); background: var(--accent-soft); row-gap: var(--space-1); }
.poll ul { display: grid; gap: var(--space-3); margin-bottom: var(--space-2); padding: 0; list-style: none; }
.poll li { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: var(--space-1) var(--space-3); font-size: .9375rem; --bar: var(--edge); }
.poll li bdi { justify-self: start; overflow-wrap: anywhere; }
.poll li span { font-variant-numeric: tabular-nums; }
.poll .leading { font-weight: 650; --bar: var(--accent); }
.poll meter { grid-column: 1 / -1; width: 100%; height: .5rem; border-radius: 1rem; background: var(--sunken); }
.poll meter::-webkit-meter-bar { height: .5rem; border: 0; border-radius: 1rem; background: var(--sunken); }
.poll meter::-webkit-meter-optimum-value { border-radius: 1rem; background: var(--bar); }
.poll meter::-moz-meter-bar { border-radius: 1rem; background: var(--bar); }
`,
);
