import { type Child, createContext, useContext } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { Refusal } from "../../../platform/errors.ts";
import { type FormGuard, FormToken } from "../../../web/forgery.tsx";
import { Field, type FieldProps, Notice } from "../../../web/frame/index.ts";
import type { Submission } from "./submission.ts";

export const INTENT_FIELD = "intent";

export interface Refused {
  form: Submission;
  refusal: Refusal;
}

export interface PageState {
  address: string;
  guard: FormGuard;
  /** Until the form that was refused takes it. */
  refused: Refused | undefined;
}

export const PageContext = createContext<PageState | null>(null);
const FormContext = createContext<{ intent: string; typed?: Submission }>({ intent: "" });

function usePage(): PageState {
  const state = useContext(PageContext);
  if (!state) throw new Error("A dashboard form must be inside the dashboard's layout");
  return state;
}

function Hidden({ values }: { values: Record<string, string> }): JSX.Element {
  return (
    <>
      <FormToken guard={usePage().guard} />
      {Object.entries(values).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
    </>
  );
}

/** Any other error is thrown on. */
export function refusalIn(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  throw error;
}

/** It takes the focus, so that the browser scrolls to it. */
export function RefusalNotice({ refusal }: { refusal: Refusal }): JSX.Element {
  return (
    <div class="refusal" tabindex={-1} autofocus>
      <Notice tone="danger">{refusal.message}</Notice>
    </div>
  );
}

interface FormProps {
  intent: string;
  /** The button's label. */
  submit: string;
  tone?: "secondary" | "danger";
  upload?: boolean;
  children?: Child;
}

/** When it is refused, it comes back with the cause and with what was typed in its `Input`s. */
export function Form({ intent, submit, tone, upload, children }: FormProps): JSX.Element {
  const state = usePage();
  const own = state.refused?.form.text(INTENT_FIELD) === intent ? state.refused : undefined;
  if (own) state.refused = undefined;
  return (
    <form
      class="form"
      method="post"
      action={state.address}
      enctype={upload ? "multipart/form-data" : undefined}
    >
      <Hidden values={{ [INTENT_FIELD]: intent }} />
      {own ? <RefusalNotice refusal={own.refusal} /> : null}
      <FormContext.Provider value={{ intent, typed: own?.form }}>{children}</FormContext.Provider>
      <button type="submit" class={tone}>
        {submit}
      </button>
    </form>
  );
}

export function Input(props: FieldProps): JSX.Element {
  const { intent, typed } = useContext(FormContext);
  const { name, type } = props;
  const again = type === "checkbox" ? { checked: typed?.has(name) } : { value: typed?.raw(name) };
  return <Field {...props} {...(typed && again)} id={`${intent}-${name}`} />;
}

interface ButtonProps {
  intent: string;
  /** What it acts on. */
  values?: Record<string, string>;
  /** Tells a screen reader which of many like buttons this is. */
  about?: string;
  /** Another screen's path, if the action is that screen's. */
  at?: string;
  danger?: boolean;
  children: string;
}

/** A form that is only a button. */
export function Button({ intent, values, about, at, danger, children }: ButtonProps): JSX.Element {
  return (
    <form method="post" action={at ?? usePage().address}>
      <Hidden values={{ ...values, [INTENT_FIELD]: intent }} />
      <button
        type="submit"
        class={danger ? "danger small" : "secondary small"}
        aria-label={about && `${children}: ${about}`}
      >
        {children}
      </button>
    </form>
  );
}
