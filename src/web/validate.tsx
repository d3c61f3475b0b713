import { cors } from "hono/cors";
import { customPatterns } from "../notify/patterns.ts";
import type { App } from "../platform/app.ts";
import { decodeText } from "../platform/decode.ts";
import { Refusal } from "../platform/errors.ts";
import { createRoutes, readForm, readJson } from "../platform/http.ts";
import { insist } from "../platform/input.ts";
import { parseJson } from "../platform/json.ts";
import { JSON_LIMIT } from "../platform/net/body.ts";
import { standardOf, validate } from "../validation/index.ts";
import { siteOf } from "./errors.ts";
import { type Checked, type ValidatorState, validatorPage } from "./validate/page.tsx";

/** Room for a document of the largest size, and for the form around it. */
const FORM_LIMIT = JSON_LIMIT + 1024;

function check(app: App, document: unknown, as = ""): Checked {
  const standard = as.trim().toLowerCase() || standardOf(document);
  insist(
    standard === "notify" || standard === "activitystreams",
    "as must be notify or activitystreams",
  );
  const report = validate(document, { as: standard, patterns: customPatterns(app) });
  return { document, standard, report };
}

async function checkForm(app: App, request: Request): Promise<ValidatorState> {
  const state = { text: "", as: "" };
  try {
    const form = await readForm(request, FORM_LIMIT);
    const given = form.get("document") ?? "";
    state.as = String(form.get("as") ?? "");
    state.text =
      typeof given === "string" ? given.replace(/^\uFEFF/, "") : decodeText(await given.bytes());
    return { ...state, checked: check(app, parseJson(state.text), state.as) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...state, refusal: error };
  }
}

export const validateRoutes = createRoutes()
  .use("/api/validate", cors({ allowMethods: ["POST"] }))
  .post("/api/validate", async (c) =>
    c.json(check(c.env.app, await readJson(c.req.raw), c.req.query("as")).report),
  )
  .get("/validate", (c) => validatorPage(siteOf(c.env.app), { text: "", as: "" }))
  .post("/validate", async (c) =>
    validatorPage(siteOf(c.env.app), await checkForm(c.env.app, c.req.raw)),
  );
