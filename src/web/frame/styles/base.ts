import { type Stylesheet, stylesheet } from "../stylesheet.ts";
import { BLOCKS } from "./blocks.ts";
import { CONTROLS } from "./controls.ts";
import { LAYOUT } from "./layout.ts";
import { TEXT } from "./text.ts";
import { TOKENS } from "./tokens.ts";

/** On every page. It is a cascade layer, so any rule in a page's own sheet wins over it. */
export const baseSheet: Stylesheet = stylesheet(
  "base",
  `@layer base {${TOKENS}${TEXT}${LAYOUT}${CONTROLS}${BLOCKS}}`,
);
