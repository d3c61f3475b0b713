import { join } from "node:path";
import { readText } from "../files.ts";
import { type Manifest, ownManifest, packageFolder } from "./package.ts";

export const ENTRY = `import { createWorker } from "fedge";

// Bots go here, as createWorker({ hooks }): see node_modules/fedge/docs/bots.md.
export default createWorker();
`;

export const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2024",
    "lib": ["esnext"],
    "module": "preserve",
    "moduleResolution": "bundler",
    "types": ["@cloudflare/workers-types", "node"],
    "strict": true,
    "allowImportingTsExtensions": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "include": ["src"]
}
`;

/** `*.page` is a backup, which holds private keys. */
export const IGNORED = ["node_modules/", ".wrangler/", ".dev.vars", "*.page"];

/** `node` is there because Wrangler needs a newer one than the CLI does. */
const TOOLS = ["@cloudflare/workers-types", "@types/node", "node", "typescript", "wrangler"];

/** Fedge's own file, with the names and paths of the project. */
export async function wranglerConfig(name: string): Promise<string> {
  const own = await readText(join(packageFolder(), "wrangler.toml"));
  return own
    .replaceAll("\r\n", "\n")
    .replace(/(?<== ")fedge/g, name)
    .replace(/\bdocs\//g, "node_modules/fedge/$&")
    .replace(/^database_name = .*/m, '$&\nmigrations_dir = "node_modules/fedge/migrations"');
}

/** What a project's package.json needs, apart from Fedge itself. */
export async function manifestNeeds(): Promise<Manifest> {
  const { devDependencies = {}, allowScripts } = await ownManifest();
  return {
    scripts: {
      // With `exec`, a signal to npm reaches the server. Windows has no such command.
      start: process.platform === "win32" ? "fedge dev" : "exec fedge dev",
      deploy: "wrangler deploy",
      typecheck: "tsc",
    },
    devDependencies: Object.fromEntries(
      Object.entries(devDependencies).filter(([name]) => TOOLS.includes(name)),
    ),
    allowScripts,
  };
}
