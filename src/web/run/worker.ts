// The Web Worker: the only part of the element that holds the parser and the model.
import type { Snapshot } from "../../model/results.ts";
import type { Frame, Reply, Request } from "./protocol.ts";
import { Session } from "./session.ts";

let session: Session;
let queue = Promise.resolve();

async function answer(request: Request): Promise<Frame> {
  if (request.kind === "load") session = await Session.start(request.source, request.backend);
  else if (request.kind === "advance") session.advance(request.until);
  else await session.addDose(request.drug, request.regimen);
  return session.frame();
}

function buffersOf({ types, strains, survival, oxygen, energy, eps, degradation, drugs }: Snapshot): Transferable[] {
  const fields = [oxygen, energy, eps, degradation, ...drugs].map(({ values }) => values);
  return [types, strains, survival, ...fields].flatMap((array) => (array ? [array.buffer as ArrayBuffer] : []));
}

async function reply(request: Request): Promise<void> {
  try {
    const frame = await answer(request);
    postMessage({ frame } satisfies Reply, { transfer: buffersOf(frame.snapshot) });
  } catch (error) {
    const { name, message } = error as Error;
    postMessage({ error: { name, message } } satisfies Reply);
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(() => reply(data));
});
