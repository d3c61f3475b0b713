import { View } from "image-size/types/view";
import { Damage, type Format, type Reading } from "./format.ts";
import { isRiff, readChunks, writeChunks } from "./riff.ts";

/** Field recorders put their position in other chunks, such as `bext`, `iXML` and `guan`. */
const SOUND_CHUNKS = ["fmt ", "fact", "data"];

export const wav: Format = { name: "WAV", matches: (file) => isRiff(file, "WAVE"), read };

function read(file: View): Reading {
  const kept = readChunks(file).filter(({ type }) => SOUND_CHUNKS.includes(type));
  const header = kept.find(({ type }) => type === "fmt ")?.data;
  const samples = kept.find(({ type }) => type === "data")?.data;
  if (!header || header.length < 16) throw new Damage("it has no header");
  if (!samples?.length) throw new Damage("it holds no sound");
  const bytesPerSecond = View.from(header).u32le(8);
  return {
    mediaType: "audio/wav",
    duration: samples.length / bytesPerSecond,
    bytes: writeChunks("WAVE", kept),
  };
}
