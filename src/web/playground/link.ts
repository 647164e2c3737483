// A scenario in a link: `#scenario=` and the base64url of its zlib-compressed text. The checksum catches a cut link.
import { InputError } from "../../scenario/errors.ts";
import { findExample } from "../run/example.ts";
import { checkPageLimit, PAGE_LIMITS } from "../run/limits.ts";

const DAMAGED = "It is damaged or cut short. Ask for it again, or for the scenario's file.";

export async function fragmentOf(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const encoded = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `#scenario=${encoded.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  checkPageLimit("link", fragment.length, "linkCharacters", "characters");
  return fragment;
}

/** Stops reading as soon as the text is too long, so that a small link cannot unpack into a huge one. */
async function unpack(encoded: string): Promise<string> {
  const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (sign) => sign.charCodeAt(0));
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (text.length > PAGE_LIMITS.characters) await reader.cancel();
  }
  return text;
}

/** The scenario's text, from `#scenario=…` or `#example=NAME`; undefined if the fragment is neither. */
export async function scenarioIn(fragment: string): Promise<string | undefined> {
  checkPageLimit("link", fragment.length, "linkCharacters", "characters");
  const values = new URLSearchParams(fragment.slice(1));
  const [encoded, example] = [values.get("scenario"), values.get("example")];
  if (encoded === null) return example === null ? undefined : findExample(example).text;
  const text = await unpack(encoded).catch(() => Promise.reject(new InputError(DAMAGED)));
  checkPageLimit("scenario", text.length, "characters", "or more characters");
  return text;
}
