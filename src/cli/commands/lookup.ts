import { defineCommand, word } from "../command.ts";
import { printJson } from "../output.ts";

export const lookup = defineCommand(
  "lookup",
  "Print a remote account or post, as the server fetches it.",
  word("HANDLE_OR_URL", "Such as name@example.com."),
  async (address, session) => {
    const admin = await session.admin();
    printJson(await admin.call("GET", `/lookup?${new URLSearchParams({ q: address })}`));
  },
);
