import { InputError } from "../scenario/errors.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** UTF-16 shows by its byte-order mark, or by the zero half of each plain letter. */
function wideEncoding(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 512);
  const zeros = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > start.length / 4) return "utf-16le";
  return zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}

/** Text without its byte-order mark. What is not Unicode is read as Windows-1252, the usual code page of lab PCs. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: Encoding } {
  let encoding = wideEncoding(bytes) ?? "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    encoding = "windows-1252";
    // Streaming avoids a shortcut in some Node releases that reads this code page as Latin-1.
    const narrow = new TextDecoder(encoding).decode(bytes, { stream: true });
    // A file that two programs have saved may still have most of its signs in UTF-8.
    const utf8 = new TextDecoder();
    text = narrow.replace(/\P{ASCII}+/gu, (run, at: number) => {
      const meant = utf8.decode(bytes.subarray(at, at + run.length));
      return meant.includes("\uFFFD") ? run : meant;
    });
  }
  if (text.includes("\0")) throw new InputError("is not a text file.");
  return { text, encoding };
}
