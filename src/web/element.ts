// Defines <biofilm-sim>. Where there is no DOM, or the element is defined already, it does nothing.
import { BiofilmSimElement } from "./sim-element.ts";

export type { PinnedRun } from "./display/curves.ts";
export type { View } from "./display/views.ts";
export type { BiofilmSimDetail, BiofilmSimEventMap } from "./element-base.ts";
export type { BiofilmSimElement };

declare global {
  interface HTMLElementTagNameMap {
    "biofilm-sim": BiofilmSimElement;
  }
}

if (typeof customElements !== "undefined" && !customElements.get("biofilm-sim"))
  customElements.define("biofilm-sim", BiofilmSimElement);
