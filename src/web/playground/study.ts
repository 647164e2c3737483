// The study's tab and its worker are most of the page, so they lie in it packed until the tab is opened.
import { unpack } from "../../output/client/unpack.ts";
import { byId } from "../dom.ts";
import type { Playground } from "../study/protocol.ts";

/** Their text follows the page's own script, which thus need not wait for it. */
const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));

let started = false;

export async function startStudy(playground: Playground): Promise<void> {
  if (document.readyState === "loading") await parsed;
  if (started) return;
  started = true;
  const text = new TextDecoder().decode(unpack(byId<HTMLScriptElement>(document, "study-script").text));
  document.body.append(Object.assign(document.createElement("script"), { text }, playground));
}

/** Files count as chosen in the tab wherever they are dropped, or a near miss would make the browser leave the page. */
export function takeDrops(open: () => Promise<void>): void {
  for (const name of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(name, async (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      byId(document, "drop").classList.toggle("wanted", name === "dragover");
      if (name !== "drop") return;
      const picker = Object.assign(byId(document, "table-file"), { files: event.dataTransfer.files });
      await open();
      picker.dispatchEvent(new Event("change"));
    });
  }
}
