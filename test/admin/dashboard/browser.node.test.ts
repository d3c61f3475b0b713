import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { CHROMIUM, keepPicture, launchBrowser, openTab } from "../../support/browser.ts";
import { ADMIN_TOKEN, startWorker } from "../../support/live.ts";
import { describeWith } from "../../support/optional.ts";
import { listenPeer } from "../../support/peer/listen.ts";
import { png } from "../../support/sample-media.ts";
import { showcase } from "./showcase.ts";

const VARIABLES = {
  SITE_NAME: "Willow Commons",
  HANDLE_HOST: "willow.example",
  TRACE: "true",
  RELAY: "approve",
  NOTIFY: "open",
};

// The tests run in order: the first finds the server empty.
describeWith(CHROMIUM, "the dashboard in a browser without JavaScript", () => {
  let worker: Awaited<ReturnType<typeof startWorker>>;
  let browser: Browser;
  let peers = [];
  let scene: ReturnType<typeof showcase> | undefined;

  beforeAll(async () => {
    [worker, browser, ...peers] = await Promise.all([
      startWorker(VARIABLES),
      launchBrowser(),
      listenPeer(),
      listenPeer(),
    ]);
  });
  afterAll(() => Promise.all([browser, worker, ...peers].map((each) => each?.close())));

  const furnished = () => {
    scene ??= showcase(worker, peers);
    return scene;
  };

  async function check(page: Page, name: string) {
    const { width } = page.viewportSize();
    await keepPicture(page, `dashboard-${name}-${width}`);
    const seen = await page.evaluate(() => {
      for (const details of document.querySelectorAll("details")) details.open = true;
      const controls = document.querySelectorAll("input:not([type=hidden]), select, textarea");
      return {
        width: document.documentElement.scrollWidth,
        scrolling: [...document.querySelectorAll(".table, pre")].filter(
          (box) => box.scrollWidth > box.clientWidth,
        ).length,
        headings: document.querySelectorAll("h1").length,
        unlabelled: [...controls].filter((control) => control.labels.length !== 1).length,
      };
    });
    expect.soft(seen, name).toEqual({ width, scrolling: 0, headings: 1, unlabelled: 0 });
  }

  async function signIn(options = {}): Promise<Page> {
    const page = await openTab(browser, { baseURL: worker.origin, ...options });
    await page.goto("/admin");
    await check(page, "sign-in");
    await page.getByLabel("Admin token").fill(ADMIN_TOKEN);
    await press(page, "Sign in");
    return page;
  }

  async function press(page: Page, name: string) {
    await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name }).click()]);
  }

  it("leads from an empty server to an app, on a phone", async () => {
    const page = await signIn({ viewport: { width: 350, height: 700 } });
    await page.getByLabel("Username").fill("not a name");
    await page.getByLabel("Password").fill("a long secret");
    await press(page, "Create the account");
    await vi.waitFor(async () =>
      expect(await page.locator(":focus").innerText()).toContain("username must be"),
    );
    await check(page, "first-run");
    await page.getByLabel("Username").fill("editor");
    await page.getByLabel("Password").fill("a long secret");
    await press(page, "Create the account");
    expect(await page.locator("h1").innerText()).toBe("Open this in your app");
  });

  it.each(["localhost", "127.0.0.1"])("keeps the Secure cookie from %s", async (hostname) => {
    const baseURL = Object.assign(new URL(worker.origin), { hostname }).origin;
    const page = await signIn({ baseURL });
    await page.context().clearCookies({ name: "fedge-admin-plain" });
    await page.reload();
    await press(page, "Sign out");
    expect(await page.locator("h1").innerText()).toBe("Sign in");
  });

  it.each([
    ["light", 1200],
    ["dark", 350],
  ])(
    "fits every page, in %s at %i pixels",
    async (colorScheme, width) => {
      const paths = await furnished();
      const page = await signIn({ colorScheme, viewport: { width, height: 800 } });
      for (const [name, path] of Object.entries(paths)) {
        expect((await page.goto(path)).status(), name).toBe(200);
        await check(page, name);
      }
    },
    180_000,
  );

  it("uploads a file, and retries from the overview", async () => {
    await furnished();
    const page = await signIn();
    await press(page, "Retry: Cuttings");
    expect(await page.getByRole("status").innerText()).toContain("Trying 1 delivery again");

    await page.getByRole("link", { name: "Emoji" }).click();
    await page.getByLabel("Shortcode").fill("twig");
    const file = { name: "twig.png", mimeType: "image/png", buffer: Buffer.from(png()) };
    await page.getByLabel("Picture").setInputFiles(file);
    await press(page, "Add the emoji");
    expect(await page.getByRole("status").innerText()).toBe(":twig: is added.");
  });
});
