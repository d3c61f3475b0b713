import { describe, it } from "vitest";

export interface Requirement {
  /** What is needed, in words that tell how to get it: "Chromium (on PATH or in CHROMIUM_PATH)". */
  name: string;
  present: boolean;
}

/** `corpus` is the folder, or in workerd the documents that were read from it. */
export function corpusOf(corpus: unknown): Requirement {
  return { name: "the public test corpus (in FEDGE_CORPUS)", present: Boolean(corpus) };
}

/**
 * A suite that needs something which `npm install` does not bring. Without it the suite is left out,
 * aloud; with `FEDGE_REQUIRE_ALL` set it fails instead, so that CI cannot lose a suite unnoticed.
 */
export function describeWith(requirement: Requirement, title: string, suite: () => void): void {
  if (requirement.present) {
    describe(title, suite);
    return;
  }
  const reason = `${requirement.name} was not found`;
  describe(title, () => {
    it(`needs ${requirement.name}`, ({ skip }) => {
      if (process.env.FEDGE_REQUIRE_ALL) throw new Error(`FEDGE_REQUIRE_ALL is set, but ${reason}`);
      console.warn(`Left out "${title}": ${reason}.`);
      skip(reason);
    });
  });
}
