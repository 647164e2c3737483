// A job on workers of its own, which end with it. So cancelling is at once, and leaves nothing behind.
import type { WorkOptions } from "../../../fit/work.ts";
import { unpack } from "../../../output/client/unpack.ts";
import { byId } from "../../dom.ts";
import { BLOCKED } from "../../run/channel.ts";
import type { Input, JobName, Order, Output, Reply } from "../protocol.ts";

/** Each takes some tens of MB. */
const MOST_HELPERS = 8;
const SHARED_JOBS: readonly JobName[] = ["fit", "predict", "optimize"];

let workerUrl: string | undefined;

function unpackWorker(): string {
  const script = unpack(byId<HTMLScriptElement>(document, "study-worker").text);
  return URL.createObjectURL(new Blob([script as BlobPart], { type: "text/javascript" }));
}

export function runJob<Name extends JobName>(
  name: Name,
  input: Input<Name>,
  { signal, onProgress }: WorkOptions,
): Promise<Output<Name>> {
  const workers: Worker[] = [];
  const outcome = new Promise<Output<Name>>((resolve, reject) => {
    const start = (order: Order, ports: MessagePort[]): Worker => {
      workerUrl ??= unpackWorker();
      const worker = new Worker(workerUrl, { name: "biofilm-study" });
      workers.push(worker);
      worker.onerror = (event): void => reject(new Error(event.message || BLOCKED));
      worker.postMessage(order, ports);
      return worker;
    };
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => reject(signal.reason));
    const length = SHARED_JOBS.includes(name) ? Math.min(MOST_HELPERS, navigator.hardwareConcurrency || 1) : 0;
    const channels = Array.from({ length }, () => new MessageChannel());
    for (const { port2 } of channels) start(null, [port2]);
    start(
      { name, input },
      channels.map(({ port1 }) => port1),
    ).onmessage = ({ data }: MessageEvent<Reply>): void => {
      if ("progress" in data) onProgress?.(data.progress);
      else if ("value" in data) resolve(data.value as Output<Name>);
      else reject(Object.assign(new Error(data.error.message), { name: data.error.name }));
    };
  });
  return outcome.finally(() => {
    for (const worker of workers) worker.terminate();
  });
}
