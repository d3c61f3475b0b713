export { Badge, Card, EmptyState, Facts, Heading, Notice, Pager, type Tone } from "./blocks.tsx";
export { errorPage } from "./error-page.tsx";
export { Field, type FieldProps } from "./field.tsx";
export { Mark } from "./mark.tsx";
export type { Alternate, NavLink, PageOptions, Site } from "./options.ts";
export { page } from "./page.tsx";
export { type Stylesheet, stylesheet } from "./stylesheet.ts";
export { type Column, Table } from "./table.tsx";
export { Time } from "./time.tsx";
