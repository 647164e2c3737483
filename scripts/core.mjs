import asc from "assemblyscript/asc";
import RotateLoops from "./rotate-loops.mjs";

/** Compiles assembly/ for a target of asconfig.json. */
export async function buildCore(target) {
  const { error } = await asc.main(["--target", target], { stderr: process.stderr, transforms: [RotateLoops] });
  if (error) throw error;
}
