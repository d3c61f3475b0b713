/** Forms, and buttons: `<button>` or `a.button`, with `.secondary`, `.danger` or `.small`. */
export const CONTROLS = `
button, input, select, textarea { color: inherit; font: inherit; accent-color: var(--accent); }
button, .button {
  display: inline-flex; align-items: center; justify-content: center; gap: .4em;
  min-height: 2.75rem; padding: .4rem 1.15rem;
  border: 1px solid transparent; border-radius: var(--radius-small);
  background: var(--accent); color: var(--on-accent);
  font-weight: 600; line-height: 1.25; text-decoration: none; overflow-wrap: normal; cursor: pointer;
}
:is(button, .button):hover { background: var(--accent-strong); color: var(--on-accent); }
:is(button, .button).secondary { border-color: var(--edge); background: var(--surface); color: var(--ink); }
:is(button, .button).secondary:hover { background: var(--sunken); }
:is(button, .button).danger { border-color: var(--danger); background: var(--surface); color: var(--danger); }
:is(button, .button).danger:hover { background: var(--danger-soft); }
:is(button, .button).small { min-height: 2rem; padding: .2rem .7rem; }
button:disabled { opacity: .55; cursor: not-allowed; }
input:not([type=checkbox], [type=radio]), select, textarea {
  width: 100%; min-width: 0; min-height: 2.75rem; padding: .5rem .75rem;
  border: 1px solid var(--edge); border-radius: var(--radius-small); background: var(--surface);
}
:is(input:not([type=checkbox], [type=radio]), select, textarea):focus-visible { outline-offset: -1px; }
:is(input, select, textarea)[aria-invalid] { border-color: var(--danger); outline-color: var(--danger); }
textarea { display: block; resize: vertical; }
textarea[spellcheck=false] { font-family: var(--font-mono); }
::placeholder { color: var(--muted); opacity: 1; }
::file-selector-button {
  margin-inline-end: var(--space-3); padding: .15rem .6rem; border: 0; border-radius: .3rem;
  background: var(--sunken); color: inherit; font: inherit;
}
fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
legend, .field label { padding: 0; font-size: .9375rem; font-weight: 600; }
.field { display: grid; grid-template-columns: minmax(0, 1fr); gap: .3rem; }
:is(form:not(.cluster), fieldset) > .field + * { margin-top: var(--space-4); }
.field-hint { margin-top: -.25rem; color: var(--muted); font-size: var(--text-small); }
.field-error { color: var(--danger); font-size: var(--text-small); font-weight: 550; }
.field-checkbox { grid-template-columns: auto minmax(0, 1fr); column-gap: .6rem; }
.field-checkbox input { grid-area: 1 / 1; width: 1.15rem; height: 1.15rem; margin: .15rem 0 0; }
.field-checkbox :is(label, p) { grid-column: 2; }
form.cluster { align-items: end; }
form.cluster > .field { flex: 1 1 12rem; }
`;
