import { cutAt } from "../text/plain.ts";

/** Not `Intl`, whose first use costs much of a request's CPU time. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** The first `length` characters and an ellipsis, if there are more. */
export function shortened(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${cutAt(text, length)}…`;
}
