import { stylesheet } from "../frame/index.ts";

export const validateSheet = stylesheet(
  "validate",
  `
  .validator { display: grid; gap: var(--space-5); align-items: start; }
  .validator > * { min-width: 0; }
  .validator textarea { font-size: .8125rem; }
  @media (width > 56rem) {
    .validator { grid-template-columns: 2fr 3fr; }
    .validator > form { grid-area: 1 / 1; }
  }
  .annotated {
    padding: var(--space-3) var(--space-4); border: 1px solid var(--line); border-radius: var(--radius);
    background: var(--surface); font: .8125rem/1.6 var(--font-mono); overflow-x: auto;
  }
  .annotated .members { padding-left: 2ch; }
  .annotated .line { min-width: 20ch; overflow-wrap: anywhere; white-space: pre-wrap; }
  .annotated .key { color: var(--info); }
  .annotated em { color: var(--muted); }
  .annotated mark { border-radius: .15rem; background: var(--danger); color: var(--surface); }
  .annotated .marked {
    margin: .2rem 0 .2rem -.6rem; padding: .2rem .5rem .3rem .4rem; border-left: .2rem solid var(--tone);
    border-radius: 0 var(--radius-small) var(--radius-small) 0; background: var(--tone-soft);
  }
  .finding { font: var(--text-small)/1.45 var(--font-text); }
  .finding strong { margin-right: .2em; color: var(--tone); }
  `,
);
