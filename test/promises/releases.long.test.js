import { replay } from "./replay.js";

for (const part of ["commands", "stored", "examples"]) replay(part, "long");
