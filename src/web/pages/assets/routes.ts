import { createRoutes } from "../../../platform/http.ts";
import { type Colour, type Drawing, drawPng } from "./png.ts";

const WILLOW: Colour = [0x25, 0x66, 0x4a];
const SHOOT: Colour = [0x4a, 0x8a, 0x68];
const PALE: Colour = [0xe0, 0xed, 0xdf];

/** A willow leaf: where two discs overlap, less the rib along its lower part. */
function leaf(size: number, ground: Colour, ink: Colour): Drawing {
  const inkAt = (x: number, y: number): number => {
    const along = (x - y) / Math.SQRT2 / size;
    const across = Math.abs(x + y - size) / Math.SQRT2 / size;
    const blade = 0.5 - Math.sqrt(along ** 2 + (across + 0.33) ** 2);
    const rib = across - 0.03 * (0.18 - along);
    return Math.min(blade, along < 0.18 ? rib : 1) * size + 0.5;
  };
  return { width: size, height: size, ground, ink, inkAt };
}

/** Rods woven on the diagonal. */
function lattice(width: number, height: number): Drawing {
  const tile = 50;
  const fromRod = (offset: number): number => Math.abs((offset % tile) - tile / 2) / Math.SQRT2;
  const inkAt = (x: number, y: number): number =>
    2 - Math.min(fromRod(x + y), fromRod(x - y + tile));
  return { width, height, tile, ground: WILLOW, ink: SHOOT, inkAt };
}

const PICTURES: Record<string, Drawing> = {
  "/assets/avatar.png": leaf(96, PALE, SHOOT),
  "/assets/header.png": lattice(1500, 500),
  "/assets/thumbnail.png": lattice(1200, 630),
  // Pages carry their own icon. This is for feed readers and the like, which take a PNG here.
  "/favicon.ico": leaf(48, WILLOW, PALE),
};

const ROBOTS = `User-agent: *
Disallow: /admin
Disallow: /api/
Disallow: /oauth/
Disallow: /interact
Disallow: /@*/follow
`;

const CACHED = { "Cache-Control": "public, max-age=604800", "X-Content-Type-Options": "nosniff" };

/** Placeholder pictures, drawn on first request so that the Worker needs no static files. */
export const assetRoutes = createRoutes().get("/robots.txt", (c) => c.text(ROBOTS, 200, CACHED));

for (const [path, drawing] of Object.entries(PICTURES)) {
  const headers = { ...CACHED, "Content-Type": "image/png", "Access-Control-Allow-Origin": "*" };
  let file: Uint8Array | undefined;
  assetRoutes.get(path, () => {
    file ??= drawPng(drawing);
    return new Response(file, { headers });
  });
}
