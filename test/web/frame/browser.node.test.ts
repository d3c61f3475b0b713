import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, expect, it } from "vitest";
import { stylesheet } from "../../../src/web/frame/index.ts";
import { CHROMIUM, launchBrowser } from "../../support/browser.ts";
import { describeWith } from "../../support/optional.ts";
import { samplePage } from "./sample-page.tsx";

const TONES = ["accent", "info", "success", "warning", "danger"];
const TEXT_ON_GROUND = [
  ...["ink", "muted", ...TONES].flatMap((text) =>
    ["paper", "surface", "sunken"].map((ground) => [text, ground]),
  ),
  ...TONES.flatMap((tone) => [
    [tone, `${tone}-soft`],
    ["ink", `${tone}-soft`],
  ]),
  ["on-accent", "accent"],
  ["on-accent", "accent-strong"],
];

/** As WCAG 2 defines it, for two `#rrggbb` colours. */
function contrast(...colours) {
  const [dark, light] = colours
    .map((colour) => {
      const [r, g, b] = [...Buffer.from(colour.slice(1), "hex")]
        .map((byte) => byte / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
      return 0.2126 * r + 0.7152 * g + 0.0722 * b;
    })
    .sort((a, b) => a - b);
  return (light + 0.05) / (dark + 0.05);
}

describeWith(CHROMIUM, "the frame in a browser", () => {
  const styles = [stylesheet("own", "p { letter-spacing: 1px; }")];
  const server = createServer(async (request, response) => {
    if (request.method === "POST") return response.end(`Origin: ${request.headers.origin}`);
    const answer = samplePage(origin, { styles });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  });
  let origin: string;
  let browser: Awaited<ReturnType<typeof launchBrowser>>;

  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    origin = `http://127.0.0.1:${server.address().port}`;
    browser = await launchBrowser();
  }, 60_000);

  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  async function open(options = {}) {
    const tab = await browser.newPage(options);
    const complaints = [];
    tab.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    await tab.goto(origin);
    return { tab, complaints };
  }

  it("applies a page's own sheet over the base sheet, within the policy", async () => {
    const { tab, complaints } = await open();
    const style = await tab.locator(".eyebrow").evaluate((element) => {
      const { letterSpacing, textTransform } = getComputedStyle(element);
      return [letterSpacing, textTransform];
    });
    expect(style).toEqual(["1px", "uppercase"]);
    expect(complaints).toEqual([]);
  });

  it("fits a phone, tables and long words included", async () => {
    const { tab } = await open({ viewport: { width: 360, height: 700 } });
    const overflow = await tab
      .locator("html, .table")
      .evaluateAll((all) => all.map((element) => element.scrollWidth - element.clientWidth));
    expect(overflow).toEqual([0, 0]);
  });

  it.each(["light", "dark"])("has enough contrast in the %s scheme", async (colorScheme) => {
    const { tab } = await open({ colorScheme });
    const colours = await tab.evaluate(
      (names) => {
        const style = getComputedStyle(document.body);
        return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
      },
      [...TEXT_ON_GROUND.flat(), "edge"],
    );
    for (const [text, ground] of TEXT_ON_GROUND) {
      expect(contrast(colours[text], colours[ground]), `${text} on ${ground}`).toBeGreaterThan(4.5);
    }
    expect(contrast(colours.edge, colours.paper)).toBeGreaterThan(3);
    expect(contrast(colours.paper, "#000000") < 2).toBe(colorScheme === "dark");
  });

  it("offers a visible way past the header at the first Tab", async () => {
    const { tab } = await open();
    await tab.keyboard.press("Tab");
    const focused = await tab.locator(":focus").evaluate((element) => {
      const { outlineStyle, clipPath } = getComputedStyle(element);
      return [element.textContent, outlineStyle, clipPath];
    });
    expect(focused).toEqual(["Skip to content", "solid", "none"]);
  });

  it("keeps a field's first newline, and posts a form with its origin", async () => {
    const { tab } = await open();
    expect(await tab.getByLabel("About").inputValue()).toBe("\nSecond line");
    await tab.getByRole("button", { name: "Create" }).click();
    await tab.waitForURL("**/submit");
    expect(await tab.textContent("body")).toBe(`Origin: ${origin}`);
  });
});
