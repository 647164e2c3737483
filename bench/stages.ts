import type { Engine } from "../src/model/common/engine.ts";

/** Has `onEnd` called with each stage's name as that stage ends. */
export function watchStages(engine: Engine, onEnd: (name: string) => void): void {
  engine.stages = engine.stages.map(({ name, run }) => ({
    name,
    run(step) {
      run(step);
      onEnd(name);
    },
  }));
}
