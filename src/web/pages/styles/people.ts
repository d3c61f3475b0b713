import { type Stylesheet, stylesheet } from "../../frame/index.ts";

/** An account's picture, name and handle; lists of them; and the follow form. */
export const peopleSheet: Stylesheet = stylesheet(
  "people",
  `
.avatar {
  --size: 2.75rem;
  display: grid; place-items: center; flex: none; width: var(--size); height: var(--size);
  border-radius: 28%; object-fit: cover; overflow: hidden;
  background: var(--tone-soft, var(--sunken)); color: var(--tone);
  font: 700 calc(var(--size) * .5)/1 var(--font-display); text-transform: uppercase;
}
.person {
  display: grid; grid-template-columns: auto minmax(0, 1fr); column-gap: var(--space-3);
  width: fit-content; min-width: 0; max-width: 100%; color: inherit; line-height: 1.35; text-decoration: none;
}
.person .avatar { grid-row: span 2; }
.person :is(.name, .handle) { justify-self: start; max-width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.person .name { align-self: end; font-weight: 650; }
.person:hover .name { text-decoration: underline; }
.handle { color: var(--muted); font-size: var(--text-small); overflow-wrap: anywhere; }
.people { display: grid; gap: var(--space-3); grid-template-columns: repeat(auto-fit, minmax(min(100%, 17rem), 1fr)); padding: 0; list-style: none; }
.people li { padding: var(--space-4); border: 1px solid var(--line); border-radius: var(--radius); background: var(--surface); overflow: hidden; }
.people p { margin-top: var(--space-3); color: var(--muted); font-size: var(--text-small); }
.copy { -webkit-user-select: all; user-select: all; }
.address { font-family: var(--font-mono); overflow-wrap: anywhere; }
.follow-form > p { margin-top: var(--space-3); }
.follow-form form:has(.field-error) { display: grid; grid-template-columns: minmax(0, 1fr); }
.follow-form form:has(.field-error) button { justify-self: start; }
`,
);
