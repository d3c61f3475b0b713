import type { JSX } from "hono/jsx/jsx-runtime";
import { IMPORT_LIMIT } from "../../../platform/net/body.ts";
import type { ListFile } from "../../../text/csv/read.ts";
import { Input } from "../shell/forms.tsx";
import type { Submission } from "../shell/submission.ts";

/** A file does not say which of these it is in. */
const CODE_PAGES = {
  "": "Unicode or Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
  gbk: "Simplified Chinese",
  big5: "Traditional Chinese",
};

/** The fields that `readListInputs` reads. */
export function ListInputs({ hint }: { hint: string }): JSX.Element {
  return (
    <>
      <Input name="file" type="file" label="List" hint={hint} required />
      <Input
        name="charset"
        type="select"
        label="Encoding"
        options={Object.entries(CODE_PAGES).map(([value, label]) => ({ value, label }))}
      />
    </>
  );
}

export async function readListInputs(form: Submission): Promise<ListFile> {
  const bytes = await form.bytes("file", IMPORT_LIMIT);
  return { bytes, charset: form.text("charset") || undefined };
}
