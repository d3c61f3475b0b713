import { readForm } from "../platform/http.ts";
import { insist } from "../platform/input.ts";
import { IMPORT_LIMIT, readBody } from "../platform/net/body.ts";
import type { ListFile } from "../text/csv/read.ts";

/** The file that is a request's body, or the first one in its form. */
export async function readListFile(request: Request): Promise<ListFile> {
  const type = request.headers.get("Content-Type") ?? "";
  if (/^multipart\/form-data/i.test(type)) {
    const fields = [...(await readForm(request, IMPORT_LIMIT)).values()];
    const file = fields.find((field) => field instanceof File);
    insist(file, "The form holds no file");
    return { bytes: await file.bytes() };
  }
  // Many clients say UTF-8 of any text, and that is tried first anyway.
  const charset = /charset="?(?!utf)([\w-]+)/i.exec(type)?.[1];
  return { bytes: await readBody(request, IMPORT_LIMIT), charset };
}

export function csvDownload(name: string, text: string): Response {
  return new Response(text, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${name}"`,
      "Cache-Control": "no-store",
    },
  });
}
