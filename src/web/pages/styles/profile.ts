import { type Stylesheet, stylesheet } from "../../frame/index.ts";

/** The head of a profile, and the tabs under it. */
export const profileSheet: Stylesheet = stylesheet(
  "profile",
  `
.profile { border: 1px solid var(--line); border-radius: var(--radius); background: var(--surface); box-shadow: var(--shadow); overflow: hidden; }
.banner { display: block; width: 100%; aspect-ratio: 3 / 1; object-fit: cover; background: var(--sunken); }
div.banner {
  --rod: transparent 0 47.5%, #4a8a68 48.5% 51.5%, transparent 52.5%;
  aspect-ratio: auto; height: clamp(5.5rem, 18vw, 8rem);
  background: linear-gradient(45deg, var(--rod)) 0 0 / 32px 32px, linear-gradient(-45deg, var(--rod)) 0 0 / 32px 32px, #25664a;
}
.profile-body { --pad: clamp(1rem, 3.5vw, 1.5rem); position: relative; display: flow-root; padding: 0 var(--pad) var(--pad); }
.profile-body > * + * { margin-top: var(--space-4); }
.profile-body > .avatar { --size: 6rem; margin-top: -2.75rem; box-shadow: 0 0 0 4px var(--surface); }
.profile h1 { margin-bottom: var(--space-1); font-size: clamp(1.6rem, 1.35rem + 1vw, 2rem); }
.profile .handle { font-size: .9375rem; }
.profile .facts { padding-block: var(--space-3); border-block: 1px solid var(--line); row-gap: var(--space-1); font-size: .9375rem; overflow-wrap: anywhere; }
.figures { display: flex; flex-wrap: wrap; gap: var(--space-1) var(--space-4); font-size: .9375rem; }
.figures a { color: var(--muted); text-decoration: none; }
.figures a:hover { text-decoration: underline; }
.figures b { color: var(--ink); }
.follow > summary { position: absolute; top: var(--space-3); right: var(--pad); list-style: none; }
.follow:not([open]) { margin-top: 0; }
.follow .follow-form, .join { padding: var(--space-4); border-radius: var(--radius-small); background: var(--accent-soft); }
.join h2 { font-size: 1.2rem; }
.join > * + * { margin-top: var(--space-3); }
.follow .follow-form code, .join code { background: var(--surface); }
.tabs { display: flex; flex-wrap: wrap; column-gap: clamp(.9rem, 4vw, 1.5rem); padding-inline: var(--space-1); border-bottom: 1px solid var(--line); }
.tabs a { margin-bottom: -1px; padding-block: .6rem; color: var(--muted); font-weight: 550; text-decoration: none; }
.tabs a:hover { color: var(--ink); }
.tabs a[aria-current] { border-bottom: 2px solid var(--accent); color: var(--ink); }
.tabs .feed { margin-inline-start: auto; color: var(--accent); }
.tabs + * { margin-top: var(--space-4); }
`,
);
