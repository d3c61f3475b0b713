import { Refusal } from "../platform/errors.ts";

/** Findings by property. List items are keyed by index, and the document as a whole by `$`. */
export type ErrorTree = Record<string, ErrorNode>;

export interface ErrorNode {
  errors: string[];
  nested: ErrorTree;
}

export interface Finding {
  /** Dotted, as in `object.ietf:item.mediaType` or `to.2`. */
  path: string;
  /** The same path in parts, as a key may itself hold a dot. */
  keys: string[];
  message: string;
}

const WHOLE_DOCUMENT = "$";

/** A megabyte can hold half a million faults; nobody reads on, and the answer must stay small. */
export const MAX_FINDINGS = 1000;

/** Lists the findings of a tree, each property before what is nested in it. */
export function flatten(tree: ErrorTree): Finding[] {
  const findings: Finding[] = [];
  const visit = (branch: ErrorTree, above: string[]): void => {
    for (const [key, node] of Object.entries(branch)) {
      const keys = [...above, key];
      for (const message of node.errors) findings.push({ path: keys.join("."), keys, message });
      visit(node.nested, keys);
    }
  };
  visit(tree, []);
  return findings;
}

/** One line for an error message: the first finding, and how many follow. */
export function summarize(tree: ErrorTree): string {
  const [first, ...others] = flatten(tree);
  if (!first) return "";
  return `${first.path}: ${first.message}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
}

/** Its message is `lead` and the first finding, and its details hold the whole tree. */
export function refusalOf(status: 400 | 422, lead: string, errors: ErrorTree): Refusal {
  return new Refusal(status, `${lead} ${summarize(errors)}`, { details: { errors } });
}

/** Grows one tree, without repeats and within the limit. */
export class Findings {
  readonly tree: ErrorTree = {};
  /** How often `add` was called, repeats included. */
  reported = 0;
  #kept = 0;

  get isFull(): boolean {
    return this.#kept > MAX_FINDINGS;
  }

  add(keys: readonly string[], message: string): void {
    this.reported++;
    if (this.isFull || this.messagesAt(keys).includes(message)) return;
    this.#kept++;
    if (this.isFull) this.#plant([], `Only the first ${MAX_FINDINGS} findings are listed`);
    else this.#plant(keys, message);
  }

  messagesAt(keys: readonly string[]): readonly string[] {
    let node: ErrorNode | undefined = { errors: [], nested: this.tree };
    for (const key of keys.length > 0 ? keys : [WHOLE_DOCUMENT]) {
      node = node && Object.hasOwn(node.nested, key) ? node.nested[key] : undefined;
    }
    return node?.errors ?? [];
  }

  #plant(keys: readonly string[], message: string): void {
    let node: ErrorNode = { errors: [], nested: this.tree };
    for (const key of keys.length > 0 ? keys : [WHOLE_DOCUMENT]) node = branch(node.nested, key);
    node.errors.push(message);
  }
}

function branch(tree: ErrorTree, key: string): ErrorNode {
  const known = Object.hasOwn(tree, key) ? tree[key] : undefined;
  if (known) return known;
  const value: ErrorNode = { errors: [], nested: {} };
  // Keys come from the document, and assigning to `__proto__` would not make a property.
  Object.defineProperty(tree, key, { value, enumerable: true, writable: true, configurable: true });
  return value;
}
