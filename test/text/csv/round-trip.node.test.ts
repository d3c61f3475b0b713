import * as fc from "fast-check";
import { expect, test } from "vitest";
import { readList } from "../../../src/text/csv/read.ts";
import { writeCsv } from "../../../src/text/csv/write.ts";

const FORMAT = {
  key: "name",
  columns: { name: ["name"], note: ["note"] },
  isKey: (cell) => cell === "x",
  withoutHeader: () => [],
};
const note = fc
  .string({ unit: fc.constantFrom(..."=+-@'\",;|\t\n #aé") })
  .map((text) => text.trim());

test("any text is written so that it starts no formula, and is read back the same", async () => {
  await fc.assert(
    fc.property(fc.array(note, { maxLength: 5 }), (notes) => {
      const csv = writeCsv(
        ["name", "note"],
        notes.map((text) => ["x", text]),
      );
      expect(csv).not.toMatch(/(^x,|[;\t\n])[" ]*[=+\-@]/m);
      const bytes = new TextEncoder().encode(csv);
      expect(readList({ bytes }, FORMAT, ({ cell }) => cell("note"))).toEqual({
        items: notes,
        errors: [],
      });
    }),
    { seed: 7, numRuns: 2000 },
  );
});
