const WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

export type Advance = (done: number, total: number) => void;

/** Shows how far `work` is on standard error: a bar at a terminal, and in a log each tenth. */
export async function withProgress<T>(
  label: string,
  work: (advance: Advance) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  let loggedTenths = 0;
  try {
    return await work((done, total) => {
      const share = total > 0 ? Math.min(done / total, 1) : 1;
      const bar = "#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH, "-");
      const line = `${label} [${bar}] ${Math.floor(share * 100)}%`;
      const tenths = Math.floor(share * 10);
      if (stderr.isTTY) stderr.write(ERASE_LINE + line);
      else if (tenths > loggedTenths) stderr.write(`${line}\n`);
      loggedTenths = tenths;
    });
  } finally {
    if (stderr.isTTY) stderr.write(ERASE_LINE);
  }
}
