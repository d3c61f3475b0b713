import { object } from "@optique/core/constructs";
import { message } from "@optique/core/message";
import { multiple, optional } from "@optique/core/modifiers";
import { option } from "@optique/core/primitives";
import { choice } from "@optique/core/valueparser";
import { messageOf } from "../../platform/errors.ts";
import { flatten } from "../../validation/findings.ts";
import type { Report, Standard } from "../../validation/validate.ts";
import { defineCommand, file, help } from "../command.ts";
import { readJson } from "../files.ts";
import { complain } from "../output.ts";

export type Findings = Pick<Report, "errors" | "warnings">;

export function listFindings({ errors, warnings }: Findings): string[] {
  return [
    ...flatten(errors).map(({ path, message }) => `  error    ${path}: ${message}`),
    ...flatten(warnings).map(({ path, message }) => `  warning  ${path}: ${message}`),
  ];
}

function describe(path: string, report: Report): string[] {
  const pattern = report.pattern === null ? "" : ` (${report.pattern})`;
  return [`${path}: ${report.valid ? "valid" : "not valid"}${pattern}`, ...listFindings(report)];
}

async function check(path: string, as?: Standard): Promise<{ report: Report; lines: string[] }> {
  // Loaded only now, so that no other command waits for Zod.
  const { validate } = await import("../../validation/validate.ts");
  try {
    const report = validate(await readJson(path), { as });
    return { report, lines: describe(path, report) };
  } catch (error) {
    complain(messageOf(error));
    const errors = { $: { errors: [messageOf(error)], nested: {} } };
    return { report: { valid: false, pattern: null, errors, warnings: {} }, lines: [] };
  }
}

export const validate = defineCommand(
  "validate",
  "Check Activity Streams documents and COAR Notify notifications, offline.",
  object({
    paths: multiple(file("JSON, or - for standard input."), {
      min: 1,
      errors: { tooFew: message`Expected a FILE.` },
    }),
    as: optional(
      option(
        "--as",
        choice(["notify", "activitystreams"], { metavar: "STANDARD", caseInsensitive: true }),
        help("Default: as each document's @context says."),
      ),
    ),
  }),
  async ({ paths, as }, session) => {
    const reports: ({ file: string } & Report)[] = [];
    const findings: string[] = [];
    for (const path of paths) {
      const { report, lines } = await check(path, as);
      reports.push({ file: path, ...report });
      findings.push(...lines);
    }
    session.show(reports, findings);
    if (reports.some(({ valid }) => !valid)) process.exitCode = 1;
  },
);
