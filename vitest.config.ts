import { cloudflareTest } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      {
        // Pure modules, and end-to-end runs that start the real Worker from outside.
        test: { name: "node", include: ["test/**/*.node.test.{ts,tsx}"], testTimeout: 60_000 },
      },
      {
        plugins: [
          cloudflareTest({
            miniflare: { compatibilityDate: "2026-08-01", compatibilityFlags: ["nodejs_compat"] },
          }),
        ],
        test: {
          name: "workerd",
          include: ["test/**/*.test.{ts,tsx}"],
          exclude: ["**/*.node.test.*"],
          testTimeout: 60_000,
        },
      },
    ],
  },
});
