// A document printed as JSON, with each finding under the line that it is about.

import type { JSX } from "hono/jsx/jsx-runtime";
import type { ErrorTree, Report } from "../../validation/index.ts";
import { shortened } from "../wording.ts";

/** Past this many lines, only those with findings are shown, so that a large document stays cheap. */
const LINE_LIMIT = 400;
const VALUE_LENGTH = 300;

/** The findings at one place, and under it. */
interface Place {
  errors: string[];
  warnings: string[];
  below: [errors: ErrorTree, warnings: ErrorTree];
}

interface Line {
  key: string | null;
  value: unknown;
  place: Place;
  isLast: boolean;
}

function placeAt([errors, warnings]: Place["below"], key: string): Place {
  const [error, warning] = [errors, warnings].map((tree) =>
    Object.hasOwn(tree, key) ? tree[key] : undefined,
  );
  return {
    errors: error?.errors ?? [],
    warnings: warning?.errors ?? [],
    below: [error?.nested ?? {}, warning?.nested ?? {}],
  };
}

function keysOf({ below }: Place): Set<string> {
  return new Set(below.flatMap(Object.keys));
}

function printed(value: unknown): string {
  const text = typeof value === "number" ? String(value) : JSON.stringify(value);
  return shortened(text, VALUE_LENGTH);
}

function Finding(props: { isError: boolean; message: string }): JSX.Element {
  return (
    <p class={`finding tone-${props.isError ? "danger" : "warning"}`}>
      <strong>{props.isError ? "Error" : "Warning"}</strong> {props.message}
    </p>
  );
}

function row({ key, place }: Line, text: JSX.Element | string): JSX.Element {
  const { errors, warnings } = place;
  const tone = errors.length > 0 ? "danger" : warnings.length > 0 ? "warning" : null;
  return (
    <div class={tone ? `line marked tone-${tone}` : "line"}>
      {key === null ? null : <span class="key">{printed(key)}: </span>}
      {text}
      {errors.map((message) => (
        <Finding isError message={message} />
      ))}
      {warnings.map((message) => (
        <Finding isError={false} message={message} />
      ))}
    </div>
  );
}

class Printer {
  #left = LINE_LIMIT;

  print(line: Line): JSX.Element {
    const { value, place, isLast } = line;
    const comma = isLast ? "" : ",";
    const isNested = typeof value === "object" && value !== null;
    this.#left--;
    if (!isNested) {
      const text = value === undefined ? <em>missing</em> : printed(value) + comma;
      const members = this.#members({}, place);
      return (
        <>
          {row(line, text)}
          {members.length > 0 ? <div class="members">{members}</div> : null}
        </>
      );
    }
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const members = this.#members(value, place);
    if (members.length === 0) return row(line, `${open}${close}${comma}`);
    return (
      <>
        {row(line, String(open))}
        <div class="members">{members}</div>
        <div class="line">{close + comma}</div>
      </>
    );
  }

  /** Its own members in their order, and then those that a finding says are missing. */
  #members(value: object, place: Place): JSX.Element[] {
    const own = Object.keys(value);
    const flagged = keysOf(place);
    const missing = [...flagged].filter((key) => !Object.hasOwn(value, key));
    const lines: JSX.Element[] = [];
    let isSkipping = false;
    for (const key of [...own, ...missing]) {
      const wasSkipping = isSkipping;
      isSkipping = this.#left <= 0 && !flagged.has(key);
      if (isSkipping && !wasSkipping)
        lines.push(
          <div class="line">
            <em>… no findings here</em>
          </div>,
        );
      if (isSkipping) continue;
      lines.push(
        this.print({
          key: Array.isArray(value) ? null : key,
          value: Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
          place: placeAt(place.below, key),
          isLast: key === own.at(-1),
        }),
      );
    }
    return lines;
  }
}

export function Annotated({
  document,
  report,
}: {
  document: unknown;
  report: Report;
}): JSX.Element {
  const { $: _errors, ...errors } = report.errors;
  const { $: _warnings, ...warnings } = report.warnings;
  const place: Place = {
    ...placeAt([report.errors, report.warnings], "$"),
    below: [errors, warnings],
  };
  return (
    <div class="annotated">
      {new Printer().print({ key: null, value: document, place, isLast: true })}
    </div>
  );
}
