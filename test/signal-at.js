// Preloaded with SIGNAL_AT="SIGKILL checkpoint.bin 2", it signals the process once that file is in place a second time.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [signal, name, times = 1] = process.env.SIGNAL_AT.split(" ");
const { renameSync } = fs;
let left = Number(times);
fs.renameSync = (from, to) => {
  renameSync(from, to);
  if (to.endsWith(name) && --left === 0) process.kill(process.pid, signal);
};
syncBuiltinESMExports();
