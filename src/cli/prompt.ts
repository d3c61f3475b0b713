import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { readText, STANDARD_INPUT } from "./files.ts";

async function ask(question: string, { hidden = false } = {}): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const output = hidden ? nowhere : process.stderr;
  const reader = createInterface({ input: process.stdin, output, terminal: true });
  if (hidden) process.stderr.write(question);
  try {
    return await new Promise<string>((resolve, reject) => {
      // Ctrl-C and Ctrl-D close the reader.
      const cancel = (): void => reject(new Error("Cancelled"));
      reader.once("close", cancel).question(question).then(resolve, cancel);
    });
  } finally {
    reader.close();
    if (hidden) process.stderr.write("\n");
  }
}

/** Never from an argument, which the shell's history and the process list would show. */
export async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await readText(STANDARD_INPUT)).replace(/\r?\n$/, "");
  const password = await ask("Password: ", { hidden: true });
  if (password === (await ask("Again: ", { hidden: true }))) return password;
  throw new Error("The two passwords differ");
}

/** Throws unless the person at the terminal agrees. A script is not asked. */
export async function confirm(question: string): Promise<void> {
  if (!process.stdin.isTTY) return;
  if (!/^y(es)?$/i.test((await ask(`${question} [y/N] `)).trim())) throw new Error("Cancelled");
}
