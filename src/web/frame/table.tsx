import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { EmptyState } from "./blocks.tsx";

export interface Column<Row> {
  label: string;
  cell: (row: Row) => Child;
  /** For numbers and buttons. */
  align?: "end";
}

interface TableProps<Row> {
  /** Names the table for screen readers. */
  caption: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  /** Said instead when there are no rows. */
  empty?: string;
}

/** On a phone, each row becomes a block of labelled values. */
export function Table<Row>({ caption, columns, rows, empty }: TableProps<Row>): JSX.Element {
  if (rows.length === 0) return <EmptyState title={empty ?? "Nothing here yet"} />;
  return (
    <div class="table">
      <table>
        <caption class="visually-hidden">{caption}</caption>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={column.align}>
                {column.label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map((column) => (
                <td data-label={column.label} class={column.align}>
                  <div>{column.cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
