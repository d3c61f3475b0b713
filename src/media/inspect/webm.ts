import type { View } from "image-size/types/view";
import {
  Damage,
  type Format,
  type Reading,
  type Size,
  turned,
  unsupported,
  within,
} from "./format.ts";
import { limitParts, Overlay, u32be } from "./rewrite.ts";

const ID = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  duration: 0x4489,
  title: 0x7ba9,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  audio: 0xe1,
  video: 0xe0,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  projection: 0x7670,
  roll: 0x7675,
  cluster: 0x1f43b675,
  tags: 0x1254c367,
  attachments: 0x1941a469,
  void: 0xec,
};

const CONTAINERS = [
  ID.header,
  ID.segment,
  ID.info,
  ID.tracks,
  ID.trackEntry,
  ID.video,
  ID.projection,
];

interface Element {
  id: number;
  dataAt: number;
  /** Null when a live recording, such as a browser's, left the length open. */
  end: number | null;
}

/** The first element of each kind. */
type Elements = Map<number, Element>;

export const webm: Format = {
  name: "WebM",
  matches: (file) => file.is(0, "\x1a\x45\xdf\xa3"),
  read,
};

function read(file: View): Reading {
  const output = new Overlay(file);
  const elements: Elements = new Map();
  for (let at = 0; at < file.byteLength; ) {
    const element = elementAt(file, at);
    const { id, dataAt, end } = element;
    if (!elements.has(id)) limitParts(elements.set(id, element).size);
    // ffmpeg carries a phone's location over into the tags.
    if (id === ID.tags || id === ID.attachments) blank(output, element);
    // A string may be padded with zeros.
    if (id === ID.title) output.erase(dataAt, end ?? dataAt);
    at = end === null || CONTAINERS.includes(id) ? dataAt : end;
  }

  const docType = elements.get(ID.docType);
  if (!docType) throw new Damage("it has no header");
  if (!file.is(docType.dataAt, "webm")) throw unsupported("A Matroska file", "WebM or MP4");
  const isVideo = elements.has(ID.video);
  if (!elements.has(ID.cluster) || !(isVideo || elements.has(ID.audio))) {
    throw new Damage("it holds no picture or sound");
  }
  const nanosecondsPerTick = integer(file, elements.get(ID.timestampScale)) || 1e6;
  return {
    mediaType: isVideo ? "video/webm" : "audio/webm",
    size: isVideo ? videoSize(file, elements) : undefined,
    duration: (float(file, elements.get(ID.duration)) * nanosecondsPerTick) / 1e9,
    bytes: output.bytes,
  };
}

function elementAt(file: View, at: number): Element {
  // Both the id and the length tell their own width, by their leading zero bits.
  const lengthAt = at + Math.clz32(file.u8(at)) - 23;
  const width = Math.clz32(file.u8(lengthAt)) - 23;
  if (lengthAt - at > 4 || width > 8) throw new Damage(`no element starts at byte ${at}`);
  const id = bigEndian(file, at, lengthAt);
  const dataAt = lengthAt + width;
  const mask = 0xff >> width;
  let length = file.u8(lengthAt) & mask;
  let isOpen = length === mask;
  for (let next = lengthAt + 1; next < dataAt; next++) {
    length = length * 256 + file.u8(next);
    isOpen &&= file.u8(next) === 0xff;
  }
  if (isOpen && id !== ID.segment && id !== ID.cluster)
    throw new Damage("an element has no length");
  return { id, dataAt, end: isOpen ? null : within(file.byteLength, dataAt + length) };
}

/** Fills an element with one `Void`, so that every offset in the file stays true. */
function blank(output: Overlay, { dataAt, end }: Element): void {
  if (end === null || end - dataAt < 2) return;
  const room = end - dataAt;
  output.erase(dataAt, end);
  output.write(
    dataAt,
    room < 6 ? [ID.void, 0x80 | (room - 2)] : [ID.void, 0x08, ...u32be(room - 6)],
  );
}

function videoSize(file: View, elements: Elements): Size {
  const field = (id: number): number => integer(file, elements.get(id));
  const height = field(ID.pixelHeight);
  // The display size may be in any unit, so only its ratio is used.
  const ratio = field(ID.displayWidth) / field(ID.displayHeight);
  const width = ratio > 0 && ratio < Infinity ? Math.round(height * ratio) : field(ID.pixelWidth);
  if (!width || !height) throw new Damage("its width or height is zero");
  const isOnItsSide = Math.abs(float(file, elements.get(ID.roll))) === 90;
  return isOnItsSide ? turned({ width, height }) : { width, height };
}

function bigEndian(file: View, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 256 + file.u8(at);
  return value;
}

/** Zero when absent, like `float`. */
function integer(file: View, element: Element | undefined): number {
  if (!element?.end) return 0;
  const value = bigEndian(file, element.dataAt, element.end);
  if (value >= 2 ** 32) throw new Damage("a number in its header is out of range");
  return value;
}

function float(file: View, element: Element | undefined): number {
  if (!element?.end) return 0;
  const width = element.end - element.dataAt;
  if (width === 4) return file.getFloat32(element.dataAt);
  return width === 8 ? file.getFloat64(element.dataAt) : 0;
}
