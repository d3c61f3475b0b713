import type { JSX } from "hono/jsx/jsx-runtime";
import type { Refusal } from "../../platform/errors.ts";
import { type ErrorTree, flatten, type Report, type Standard } from "../../validation/index.ts";
import { EmptyState, Field, Heading, Notice, page, type Site } from "../frame/index.ts";
import { Annotated } from "./annotated.tsx";
import { validateSheet } from "./styles.ts";

const STANDARDS = { notify: "COAR Notify 1.0.1", activitystreams: "Activity Streams 2.0" };
const CHOICES = [
  { value: "", label: "What its @context says" },
  ...Object.entries(STANDARDS).map(([value, label]) => ({ value, label })),
];
const EXCERPT_REACH = 160;

export interface Checked {
  document: unknown;
  standard: Standard;
  report: Report;
}

export interface ValidatorState {
  text: string;
  as: string;
  checked?: Checked;
  refusal?: Refusal;
}

function count(tree: ErrorTree, noun: string): string {
  const { length } = flatten(tree);
  return `${length || "no"} ${noun}${length === 1 ? "" : "s"}`;
}

function Verdict({ document, standard, report }: Checked): JSX.Element {
  const { valid, errors, warnings, pattern } = report;
  const title = `${valid ? "Valid" : "Not valid"}: ${count(errors, "error")}, ${count(warnings, "warning")}`;
  return (
    <>
      <Notice tone={valid ? "success" : "danger"} title={title}>
        <p>
          Checked as {STANDARDS[standard]}
          {pattern ? (
            <>
              , with the pattern <code>{pattern}</code>
            </>
          ) : null}
          .
        </p>
      </Notice>
      <Annotated document={document} report={report} />
    </>
  );
}

/** The text around the character at which it stops being JSON. */
function Excerpt({ text, position }: { text: string; position: number }): JSX.Element {
  const [character = ""] = text.slice(position, position + 2);
  const end = position + character.length;
  return (
    <div class="annotated">
      <div class="line">
        {text.slice(Math.max(0, position - EXCERPT_REACH), position).toWellFormed()}
        <mark>{character.trim() || " "}</mark>
        {text.slice(character.trim() ? end : position, end + EXCERPT_REACH).toWellFormed()}
      </div>
    </div>
  );
}

function Result({ text, checked, refusal }: ValidatorState): JSX.Element {
  if (checked) return <Verdict {...checked} />;
  if (!refusal) {
    return (
      <EmptyState title="Findings appear here">
        A broken MUST is an error, and a broken SHOULD is a warning.
      </EmptyState>
    );
  }
  const { position } = refusal.details;
  return (
    <>
      <Notice tone="danger" title="It could not be checked">
        <p>{refusal.message}</p>
      </Notice>
      {typeof position === "number" ? <Excerpt text={text} position={position} /> : null}
    </>
  );
}

export function validatorPage(site: Site, state: ValidatorState): Response {
  const description =
    "Paste an Activity Streams document or a COAR Notify notification, and see all that is wrong with it.";
  const status = state.refusal?.status ?? 200;
  // On a narrow screen, a result comes before the form and the empty state after it.
  const result = (
    <section class="stack" aria-label="Findings">
      <Result {...state} />
    </section>
  );
  const hasResult = Boolean(state.checked ?? state.refusal);
  return page(
    {
      site,
      title: "Validator",
      description,
      canonical: "/validate",
      width: "wide",
      styles: [validateSheet],
      status,
    },
    <>
      <Heading title="Validator">{description}</Heading>
      <div class="validator">
        {hasResult ? result : null}
        <form method="post" action="/validate" enctype="multipart/form-data">
          <Field
            name="document"
            label="Document"
            type="textarea"
            hint="JSON, up to 1 MiB. It is not stored."
            rows={20}
            value={state.text}
            required
            verbatim
          />
          <Field name="as" label="Check it as" type="select" value={state.as} options={CHOICES} />
          <button type="submit">Validate</button>
        </form>
        {hasResult ? null : result}
      </div>
    </>,
  );
}
