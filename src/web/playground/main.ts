// The playground's script.
import "../element.ts";
import type { Playground } from "../study/protocol.ts";
import { setUpControls } from "./controls.ts";
import { setUpDoses } from "./doses.ts";
import { setUpEditor } from "./editor.ts";
import { onLattice } from "./lattice.ts";
import { setUpPins } from "./pins.ts";
import { setUpRace } from "./race.ts";
import { followLinks, setUpSharing } from "./sharing.ts";
import { startStudy, takeDrops } from "./study.ts";
import { setUpTabs } from "./tabs.ts";
import { Workspace } from "./workspace.ts";

function start(): void {
  const workspace = new Workspace();
  for (const setUp of [setUpControls, setUpEditor, setUpDoses, setUpPins, setUpSharing, setUpRace]) setUp(workspace);

  // The simulation waits while another tab has the processor.
  let wasPlaying = false;
  const show = setUpTabs((panel) => {
    if (panel === "study") void startStudy({ watch });
    if (panel !== "simulation") {
      wasPlaying ||= !workspace.sim.paused;
      workspace.sim.pause();
    } else if (wasPlaying) {
      wasPlaying = false;
      workspace.sim.play();
    }
  });
  const watch: Playground["watch"] = (scenario, film) => {
    workspace.run(onLattice(scenario, film));
    wasPlaying = false;
    show("simulation");
  };
  takeDrops(() => {
    show("study");
    return startStudy({ watch });
  });

  void followLinks(workspace);
}

// In a task of its own, so that loading the script and setting up the page do not add up to a long one.
setTimeout(start);
