import { insist } from "../../../platform/input.ts";
import { tooLarge } from "../../../platform/net/body.ts";

/** What a form sent. A field that is missing reads as empty. */
export class Submission {
  readonly #data: FormData;

  constructor(data: FormData = new FormData()) {
    this.#data = data;
  }

  /** Exactly as typed, for passwords. */
  raw(name: string): string {
    const value = this.#data.get(name);
    return typeof value === "string" ? value : "";
  }

  /** Trimmed, and without the CR that browsers put before each LF. */
  text(name: string): string {
    return this.raw(name).replaceAll("\r\n", "\n").trim();
  }

  /** Separated by commas, spaces or line ends. */
  list(name: string): string[] {
    return this.raw(name).match(/[^\s,]+/g) ?? [];
  }

  has(name: string): boolean {
    return this.#data.has(name);
  }

  /** Refuses if no file was chosen, which a browser sends as an empty one without a name. */
  bytes(name: string, limit: number): Promise<Uint8Array> {
    const file = this.#data.get(name);
    insist(file instanceof File && file.name !== "", "Choose a file");
    if (file.size > limit) throw tooLarge("The file", limit);
    return file.bytes();
  }
}
