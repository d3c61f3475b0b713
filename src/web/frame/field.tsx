import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";

export interface FieldProps {
  name: string;
  label: string;
  /** Needed only when two fields on a page share a name. */
  id?: string;
  type?:
    | "text"
    | "password"
    | "email"
    | "url"
    | "search"
    | "number"
    | "file"
    | "checkbox"
    | "textarea"
    | "select";
  value?: string;
  hint?: Child;
  error?: string | null;
  required?: boolean;
  placeholder?: string;
  autocomplete?: string;
  autofocus?: boolean;
  /** For handles, tokens and code: a phone will not capitalise or correct them. */
  verbatim?: boolean;
  checked?: boolean;
  accept?: string;
  rows?: number;
  options?: readonly { value: string; label: string }[];
}

/** A form control with its label, hint and error, tied together for screen readers. */
export function Field(props: FieldProps): JSX.Element {
  const { hint, error } = props;
  const id = props.id ?? `field-${props.name}`;
  const describedBy = [hint && `${id}-hint`, error && `${id}-error`].filter(Boolean).join(" ");
  return (
    <div class={props.type === "checkbox" ? "field field-checkbox" : "field"}>
      <label for={id}>{props.label}</label>
      {hint ? (
        <p class="field-hint" id={`${id}-hint`}>
          {hint}
        </p>
      ) : null}
      <Control {...props} id={id} describedBy={describedBy} />
      {error ? (
        <p class="field-error" id={`${id}-error`}>
          {error}
        </p>
      ) : null}
    </div>
  );
}

function Control(props: FieldProps & { describedBy: string }): JSX.Element {
  const { type = "text", value, placeholder } = props;
  const shared = {
    id: props.id,
    name: props.name,
    required: props.required,
    autofocus: props.autofocus,
    autocomplete: props.autocomplete,
    "aria-describedby": props.describedBy || undefined,
    "aria-invalid": props.error ? "true" : undefined,
    ...(props.verbatim ? { autocapitalize: "none", autocorrect: "off", spellcheck: "false" } : {}),
  } as Record<string, string | boolean | undefined>;

  if (type === "select") {
    return (
      <select {...shared}>
        {props.options?.map((option) => (
          <option value={option.value} selected={option.value === value}>
            {option.label}
          </option>
        ))}
      </select>
    );
  }
  if (type === "textarea") {
    // Browsers drop a newline that directly follows the tag: this one, and not the user's.
    return (
      <textarea {...shared} rows={props.rows ?? 5} placeholder={placeholder}>
        {`\n${value ?? ""}`}
      </textarea>
    );
  }
  return (
    <input
      {...shared}
      type={type}
      value={type === "password" ? undefined : value}
      placeholder={placeholder}
      checked={props.checked}
      accept={props.accept}
    />
  );
}
