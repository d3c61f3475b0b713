/**
 * Paper, ink and willow green. Each text colour reaches a contrast of 4.5 on `--paper`, `--surface`
 * and `--sunken`, and each tone on its own `-soft`. `--line` only divides; `--edge` bounds a control.
 */
export const TOKENS = `
:root {
  color-scheme: light dark;
  --paper: #f8f6f0; --surface: #fffefb; --sunken: #efece2;
  --ink: #1e2621; --muted: #59635b;
  --line: #dfdbcd; --edge: #848b80;
  --accent: #25664a; --accent-strong: #194d37; --accent-soft: #e0eddf; --on-accent: #fffefb;
  --info: #265a80; --info-soft: #e3edf3;
  --success: #25664a; --success-soft: #e0eddf;
  --warning: #7d5200; --warning-soft: #f8ecca;
  --danger: #a52f26; --danger-soft: #f9e4de;
  --shadow: 0 1px 2px rgb(40 45 30 / .05), 0 6px 18px -12px rgb(40 45 30 / .18);
  --font-text: -apple-system, BlinkMacSystemFont, "Segoe UI", Inter, Roboto, "Noto Sans", "Liberation Sans", sans-serif;
  --font-display: "Iowan Old Style", Charter, "Charis SIL", "Sitka Text", Cambria, Georgia, serif;
  --font-mono: ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, monospace;
  --text-small: .875rem;
  --space-1: .25rem; --space-2: .5rem; --space-3: .75rem; --space-4: 1rem;
  --space-5: 1.5rem; --space-6: 2.5rem;
  --radius: .75rem; --radius-small: .45rem;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #131815; --surface: #1a211d; --sunken: #232c27;
    --ink: #e8e9e0; --muted: #a2ada3;
    --line: #303b34; --edge: #738077;
    --accent: #8fd0a5; --accent-strong: #b2e4c1; --accent-soft: #1e3428; --on-accent: #10201a;
    --info: #94c4e8; --info-soft: #1a2b37;
    --success: #8fd0a5; --success-soft: #1e3428;
    --warning: #e8c372; --warning-soft: #342b15;
    --danger: #f5a196; --danger-soft: #3a201d;
    --shadow: none;
  }
}
.tone-neutral { --tone: var(--muted); --tone-soft: var(--sunken); }
.tone-info { --tone: var(--info); --tone-soft: var(--info-soft); }
.tone-success { --tone: var(--success); --tone-soft: var(--success-soft); }
.tone-warning { --tone: var(--warning); --tone-soft: var(--warning-soft); }
.tone-danger { --tone: var(--danger); --tone-soft: var(--danger-soft); }
`;
