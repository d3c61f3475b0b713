import { getLogger, type Logger } from "@logtape/logtape";

/** Messages are fixed text. Values go in the properties, where they are redacted and escaped. */
export const log: Logger = getLogger("fedge");
