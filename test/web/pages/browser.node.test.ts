import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { CHROMIUM, keepPicture, launchBrowser, openTab } from "../../support/browser.ts";
import { startWorker } from "../../support/live.ts";
import { describeWith } from "../../support/optional.ts";
import { type ListeningPeer, listenPeer } from "../../support/peer/listen.ts";
import { showcase } from "./showcase.ts";

describeWith(CHROMIUM, "the pages in a browser without JavaScript", () => {
  let worker: Awaited<ReturnType<typeof startWorker>>;
  let peer: ListeningPeer;
  let browser: Browser;
  let paths: Record<string, string>;

  beforeAll(async () => {
    [worker, browser, peer] = await Promise.all([
      startWorker({ SITE_NAME: "Willow Commons", HANDLE_HOST: "willow.example" }),
      launchBrowser(),
      listenPeer(),
    ]);
    paths = await showcase(worker, peer);
  });
  afterAll(() => Promise.all([browser?.close(), worker?.close(), peer?.close()]));

  async function open(path, options = {}) {
    const page = await openTab(browser, { baseURL: worker.origin, ...options });
    await page.goto(path);
    return page;
  }

  it.each([
    ["light", 900, "rgb(248, 246, 240)"],
    ["dark", 340, "rgb(19, 24, 21)"],
  ])("fits every page, in %s at %i pixels", async (colorScheme, width, paper) => {
    const page = await open("/", { colorScheme, viewport: { width, height: 900 } });
    for (const [name, path] of Object.entries(paths)) {
      await page.goto(path);
      const seen = await page.evaluate(() => ({
        width: document.documentElement.scrollWidth,
        paper: getComputedStyle(document.body).backgroundColor,
        headings: document.querySelectorAll("h1").length,
        withoutAlt: document.querySelectorAll("img:not([alt])").length,
      }));
      await keepPicture(page, `${name}-${colorScheme}`);
      expect(seen, name).toEqual({ width, paper, headings: 1, withoutAlt: 0 });
    }
  });

  it("unfolds a content warning and alt text, and draws poll bars", async () => {
    const page = await open(paths.profile);
    for (const [control, text] of [
      ["Flooding", "The causeway is under water."],
      ["Alt text", "Four bands of water"],
    ]) {
      expect(await page.getByText(text).isVisible()).toBe(false);
      await page.getByText(control).click();
      expect(await page.getByText(text).isVisible()).toBe(true);
    }
    const bar = page.getByRole("meter", { name: "At dawn" });
    expect(await bar.getAttribute("value")).toBe("67");
    expect((await bar.boundingBox()).width).toBeGreaterThan(400);
  });

  it("takes a visitor from a profile to their own server", async () => {
    peer.route(
      "/authorize_interaction",
      ({ url }) => new Response(new URL(url).searchParams.get("uri")),
    );
    const page = await open(paths.profile);
    await page.getByText("Follow", { exact: true }).click();
    for (const typed of ["me", (await peer.actor("me")).handle]) {
      await page.getByLabel("Your handle or server").fill(typed);
      await page.getByRole("button", { name: "Continue" }).click();
    }
    await page.waitForURL(`${peer.origin}/**`);
    expect(await page.textContent("body")).toBe(`${worker.origin}/users/tides`);
  });

  it("decodes the placeholder pictures, and parses a feed as XML", async () => {
    const page = await open("/assets/header.png");
    expect(await page.evaluate(() => document.images[0].naturalWidth)).toBe(1500);
    const xml = await (await fetch(`${worker.origin}/@tides.atom`)).text();
    const counts = await page.evaluate((text) => {
      const feed = new DOMParser().parseFromString(text, "application/xml");
      return ["parsererror", "entry"].map((name) => feed.getElementsByTagName(name).length);
    }, xml);
    expect(counts).toEqual([0, 3]);
  });
});
