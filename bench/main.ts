import type { Measure } from "./figures.ts";

for (const part of process.argv.slice(2)) {
  const { measure }: { measure: Measure } = await import(`../bench/${part}.ts`);
  console.table(await measure());
}
