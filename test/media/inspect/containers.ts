import { be, bytes, LOCATION, le, zeros } from "../../support/sample-media.ts";

export const ID3_TAG = bytes("ID3\x04\0\0", be(4, LOCATION.length), LOCATION);

/** Two seconds long. */
export function flac() {
  const streamInfo = bytes(
    be(2, 4096, 4096),
    zeros(6),
    be(3, 8000 << 4),
    [0xf0],
    be(4, 16000),
    zeros(16),
  );
  return bytes(
    "fLaC",
    be(4, 34),
    streamInfo,
    [0x84],
    be(3, LOCATION.length),
    LOCATION,
    [0xff, 0xf8],
    zeros(12),
  );
}

/** Ogg's checksum, bit by bit, as its specification gives it. */
function oggChecksum(page) {
  let sum = 0;
  for (const byte of page) {
    sum ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? 0x04c11db7 : 0);
  }
  return sum >>> 0;
}

function oggPage(sequence, position, segments, data) {
  const page = bytes(
    "OggS\0\0",
    le(8, position),
    le(4, 7, sequence, 0),
    [segments.length],
    segments,
    data,
  );
  page.set(le(4, oggChecksum(page)), 22);
  return page;
}

/** Two seconds of Opus, whose comments run over two pages. */
export function ogg(comments = LOCATION.repeat(20)) {
  const packet = bytes("OpusTags", comments);
  return bytes(
    oggPage(0, 0, [19], bytes("OpusHead\x01\x01", le(2, 312), le(4, 48000), zeros(3))),
    oggPage(1, -1, [255], packet.subarray(0, 255)),
    oggPage(2, 0, [packet.length - 255], packet.subarray(255)),
    oggPage(3, 96312, [3], [0xf8, 0xff, 0xfe]),
  );
}

function element(id, ...parts) {
  const body = bytes(...parts);
  return bytes(id, be(2, 0x4000 + body.length), body);
}

/** Two seconds at 64 by 48; `live` leaves lengths open and the duration out, as browsers do. */
export function webm({ docType = "webm", live = false, audioOnly = false } = {}) {
  const open = (id, ...parts) => (live ? bytes(id, [0xff], ...parts) : element(id, ...parts));
  const title = element("\x7b\xa9", LOCATION);
  const video = element("\xe0", element("\xb0", [64]), element("\xba", [48]));
  return bytes(
    element("\x1a\x45\xdf\xa3", element("\x42\x82", docType)),
    open(
      "\x18\x53\x80\x67",
      element("\x15\x49\xa9\x66", title, live ? "" : element("\x44\x89", [0x44, 0xfa, 0, 0])),
      element("\x16\x54\xae\x6b", element("\xae", audioOnly ? element("\xe1") : video)),
      open("\x1f\x43\xb6\x75", element("\xa3", "a frame")),
      element("\x12\x54\xc3\x67", element("\x73\x73", LOCATION)),
    ),
  );
}
