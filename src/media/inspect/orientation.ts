import { readExifOrientation } from "image-size/types/exif";
import type { IImage } from "image-size/types/interface";
import { View } from "image-size/types/view";
import { Damage, type Size, turned } from "./format.ts";
import { ascii, concat, u32be } from "./rewrite.ts";

export const EXIF_PREFIX = "Exif\0\0";

/** EXIF's code for an image that is stored as it is shown. Codes 5 to 8 lay it on its side. */
export const UPRIGHT = 1;

/** The orientation in a block of EXIF data. Unreadable data is no reason to refuse the image. */
export function readOrientation(data: Uint8Array): number {
  const exif = View.from(data);
  const code = readExifOrientation(exif, exif.is(0, EXIF_PREFIX) ? EXIF_PREFIX.length : 0);
  return code && code <= 8 ? code : UPRIGHT;
}

/** EXIF data that says nothing but the orientation. Writing it anew leaves nothing to overlook. */
export function orientationExif(orientation: number): Uint8Array {
  const oneEntry = [0, 1];
  const tagAndType = [0x01, 0x12, 0, 3];
  const entry = [...tagAndType, ...u32be(1), 0, orientation, 0, 0];
  return concat([ascii("MM\0*"), u32be(8), oneEntry, entry, u32be(0)]);
}

export function displayedSize(type: IImage, bytes: Uint8Array, orientation = UPRIGHT): Size {
  const { width, height } = storedSize(type, bytes);
  if (width === 0 || height === 0) throw new Damage("its width or height is zero");
  return orientation >= 5 ? turned({ width, height }) : { width, height };
}

function storedSize(type: IImage, bytes: Uint8Array): Size {
  try {
    return type.calculate(View.from(bytes));
  } catch (cause) {
    throw new Damage("its size cannot be read", { cause });
  }
}
