import { unzlibSync } from "fflate";

/** Of zlib in base64. */
export function unpack(packed: string): Uint8Array {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return unzlibSync(bytes);
}
