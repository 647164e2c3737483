import { replay } from "./replay.js";

for (const part of ["commands", "stored"]) replay(part, ({ long }) => long);
replay("examples", () => true);
