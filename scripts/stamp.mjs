// A digest of the sources, kept beside the build, tells whether dist/ is up to date.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";

const STAMP = "build/stamp";

function digest() {
  const hash = createHash("sha256");
  const folders = ["assembly", "examples", "scripts", "src"];
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  for (const file of [...files.sort(), "asconfig.json", "package.json"])
    if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

export const stampBuild = () => writeFileSync(STAMP, digest());

export const isBuilt = () => existsSync("dist/cli.js") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === digest();
