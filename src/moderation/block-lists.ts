import type { App } from "../platform/app.ts";
import {
  type ListFile,
  type ListFormat,
  type RowError,
  readList,
  Unusable,
} from "../text/csv/read.ts";
import { writeCsv } from "../text/csv/write.ts";
import { addBlocks, blockReader, listBlocks, type NewBlock } from "./domain-blocks.ts";
import { readDomain } from "./domain-name.ts";

const MASTODON_HEADER = [
  "#domain",
  "#severity",
  "#reject_media",
  "#reject_reports",
  "#public_comment",
  "#obfuscate",
];
const FULL_BLOCK = /^(?:|suspend|suspended|block)\.?$/i;
const SEVERITY = /^\s*(?:suspend(?:ed)?|silenced?|limit(?:ed)?|noop|none)\s*$/i;

type Column = "domain" | "severity" | "comment" | "privateComment" | "other" | "secondDomain";

function isDomain(cell: string): boolean {
  return !(readDomain(cell) instanceof Unusable);
}

const FORMAT: ListFormat<Column> = {
  key: "domain",
  isKey: isDomain,
  columns: {
    domain: ["domain", "domains", "domain name", "host", "hostname", "instance", "server"],
    severity: ["severity"],
    comment: ["public comment", "comment", "reason"],
    privateComment: ["private comment"],
    other: [],
    secondDomain: [],
  },
  withoutHeader([, second = "", third = ""]) {
    if (SEVERITY.test(second) || (second === "" && third !== "")) {
      const isMastodons = /^(?:true|false|)$/i.test(third.trim());
      return [
        "domain",
        "severity",
        ...(isMastodons ? (["other", "other"] as const) : []),
        "comment",
      ];
    }
    return ["domain", second !== "" && isDomain(second) ? "secondDomain" : "comment"];
  },
};

export interface BlockImport {
  added: number;
  /** Blocked already, or named twice. */
  skipped: number;
  errors: RowError[];
}

/** Takes Mastodon's CSV or a plain list of domains. */
export async function importBlocks(app: App, file: ListFile): Promise<BlockImport> {
  const readBlock = blockReader(app);
  const { items, errors } = readList(file, FORMAT, ({ cell }): NewBlock | Unusable => {
    const severity = cell("severity");
    if (severity !== "suspend" && !FULL_BLOCK.test(severity.normalize("NFKC"))) {
      return new Unusable(
        `The severity "${severity.slice(0, 40)}" is not applied; only suspend is`,
      );
    }
    if (cell("secondDomain") !== "") return new Unusable("Each domain needs a line of its own");
    const written = cell("domain");
    // A plain list has its comments after a #.
    const hash = written.search(/\s#/);
    return hash < 0
      ? readBlock(written, cell("comment") || cell("privateComment"))
      : readBlock(written.slice(0, hash), written.slice(hash + 2).trim());
  });
  const added = await addBlocks(app, items);
  return { added, skipped: items.length - added, errors };
}

/** As Mastodon's CSV. */
export async function exportBlocks(app: App): Promise<string> {
  const blocks = await listBlocks(app);
  return writeCsv(
    MASTODON_HEADER,
    blocks.map(({ domain, comment }) => [domain, "suspend", "false", "false", comment, "false"]),
  );
}
