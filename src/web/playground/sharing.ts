// Taking a run away, as files or as a link, and opening such a link.
import { formatCsv } from "../../output/csv.ts";
import { formatScenario } from "../../scenario/text.ts";
import { byId, reportTo, save, setText } from "../dom.ts";
import type { ShownRun } from "../run/protocol.ts";
import { fragmentOf, scenarioIn } from "./link.ts";
import { pictureOf } from "./picture.ts";
import type { Workspace } from "./workspace.ts";

async function shownRun({ sim }: Workspace): Promise<ShownRun> {
  await sim.ready;
  return { scenario: sim.resolvedScenario, snapshot: sim.snapshot, timeseries: sim.timeseries } as ShownRun;
}

async function share(workspace: Workspace, { scenario }: ShownRun): Promise<void> {
  const resolved = formatScenario(scenario);
  // The text as it was written keeps its comments, but lacks any dose given since.
  const fragment = await fragmentOf(resolved === formatScenario(workspace.scenario) ? workspace.text : resolved);
  const link = location.href.split("#")[0] + fragment;
  const field = byId<HTMLInputElement>(document, "link");
  history.replaceState(null, "", link);
  byId(document, "link-field").hidden = false;
  field.value = link;
  field.select();
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const reach = location.protocol === "file:" ? " Others can open it once this page is on a web host." : "";
  setText(byId(document, "link-status"), (copied ? "Copied." : "Copy it from here.") + reach);
}

export function setUpSharing(workspace: Workspace): void {
  const { sim } = workspace;
  const actions: Record<string, (run: ShownRun) => unknown> = {
    csv: ({ timeseries }) => save("timeseries.csv", new Blob([formatCsv(timeseries)], { type: "text/csv" })),
    picture: async (run) => save("biofilm.png", await pictureOf(run, sim.view, sim.pinned)),
    download: ({ scenario }) => save("scenario.yaml", new Blob([formatScenario(scenario)], { type: "text/yaml" })),
    share: (run) => share(workspace, run),
  };
  for (const [id, action] of Object.entries(actions))
    byId(document, id).onclick = (): Promise<void> =>
      reportTo("keep-error", async () => action(await shownRun(workspace)));
  const hideLink = (): void => {
    byId(document, "link-field").hidden = true;
  };
  sim.addEventListener("dose", hideLink);
  workspace.onRun(hideLink);
}

/** Runs what the address holds, now and whenever it changes. Without a sound link, the opening example runs. */
export async function followLinks(workspace: Workspace): Promise<void> {
  let linked: string | undefined;
  const open = async (): Promise<void> => {
    const text = await scenarioIn(location.hash);
    if (text === undefined) return;
    linked = text;
    workspace.run(text);
  };
  const follow = (): Promise<void> => reportTo("link-error", open, "This link was refused. ");
  addEventListener("hashchange", follow);
  if (location.hash) await follow();
  // The element has started the opening example by itself.
  if (workspace.sim.scenario === null) workspace.announce();
  workspace.onRun(() => {
    setText(byId(document, "link-error"), "");
    // The address must not go on naming a scenario that is no longer the one on screen.
    if (location.hash && workspace.text !== linked) history.replaceState(null, "", location.href.split("#")[0]);
  });
}
