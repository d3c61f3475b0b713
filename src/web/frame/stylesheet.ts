import { createHash } from "node:crypto";

/**
 * CSS that a page carries in a `<style>` element, which its policy allows by hash. So a page needs
 * no second request, which would count as an invocation, and no list of all sheets exists.
 */
export interface Stylesheet {
  readonly name: string;
  readonly css: string;
  /** The Content-Security-Policy source that allows exactly `css`. */
  readonly source: string;
}

/**
 * Makes a sheet from constant text; never put a user's text in it. Call it at module scope: the
 * work is done once, when a page first uses the sheet.
 */
export function stylesheet(name: string, cssText: string): Stylesheet {
  let css: string | undefined;
  let source: string | undefined;
  return {
    name,
    get css(): string {
      css ??= inlineForm(name, cssText);
      return css;
    },
    get source(): string {
      source ??= `'sha256-${createHash("sha256").update(this.css).digest("base64")}'`;
      return source;
    },
  };
}

function inlineForm(name: string, cssText: string): string {
  if (/<\/style/i.test(cssText)) throw new Error(`The stylesheet "${name}" contains "</style"`);
  // Browsers hash the text after turning every line ending into "\n". Indentation is just weight.
  return cssText.replace(/[\r\n]\s*/g, "\n").trim();
}
