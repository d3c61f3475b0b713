/** @jsxImportSource hono/jsx */
import { expect, it } from "vitest";
import { Field, Pager, Table, Time } from "../../../src/web/frame/index.ts";

const now = Date.parse("2026-03-05T14:07:00Z");

it.each([
  ["2026-03-05T14:07:00Z", "datetime", "5 Mar 2026, 14:07 UTC"],
  ["2026-03-06T00:30:00+02:00", "date", "5 Mar 2026"],
  [now - 59_000, "relative", "just now"],
  [now - 60_000, "relative", "1 minute ago"],
  [now + 3 * 3_600_000, "relative", "in 3 hours"],
  [now - 6 * 86_400_000, "relative", "6 days ago"],
  [now - 7 * 86_400_000, "relative", "26 Feb 2026"],
])("the time %s as %s reads %s", (value, format, text) => {
  expect(String(<Time value={value} format={format} now={now} />)).toContain(`>${text}</time>`);
});

it("shows nothing for a time that is not a date, or a pager with nowhere to go", () => {
  expect(String(<Time value="soon" />)).toBe("");
  expect(String(<Pager next={null} />)).toBe("");
});

it("ties a field to its label, hint and error", () => {
  const html = String(<Field name="q" label="Handle" hint="With the @" error="Unknown" verbatim />);
  expect(html).toContain('<label for="field-q">');
  expect(html).toContain('aria-describedby="field-q-hint field-q-error" aria-invalid="true"');
  expect(html).toContain('spellcheck="false"');
});

it("never writes a password back into the page", () => {
  const html = String(<Field name="p" type="password" label="Password" value="secret" />);
  expect(html).not.toContain("secret");
});

it("says so in place of a table without rows", () => {
  const html = String(<Table caption="Blocks" columns={[]} rows={[]} empty="No blocks" />);
  expect(html).toContain("No blocks");
  expect(html).not.toContain("<table");
});
