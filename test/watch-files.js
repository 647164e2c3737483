// Loaded before the command, to print its calls on files in order. Each line is "fs: CALL PATH".
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { relative } from "node:path";

const paths = new Map();
for (const [call, pathOf] of Object.entries({
  open: ([path], file) => paths.set(file, path).get(file),
  fsync: ([file]) => paths.get(file),
  rename: ([, path]) => path,
  rm: ([path]) => path,
})) {
  const real = fs[`${call}Sync`];
  fs[`${call}Sync`] = (...args) => {
    const result = real(...args);
    console.log(`fs: ${call} ${relative(".", String(pathOf(args, result)))}`);
    return result;
  };
}
const { fsync } = fs;
fs.fsync = (file, done) =>
  fsync(file, (error) => {
    console.log(`fs: fsync ${relative(".", paths.get(file))}`);
    done(error);
  });
syncBuiltinESMExports();
