// The YAML editor. It checks as one types, and runs on Apply.
import { byId, reportTo, setText } from "../dom.ts";
import { parsePageScenario } from "../run/limits.ts";
import type { Workspace } from "./workspace.ts";

/** Milliseconds after the last key. */
const CHECK_DELAY = 300;

export function setUpEditor(workspace: Workspace): void {
  const editor = byId<HTMLTextAreaElement>(document, "yaml");
  let shown = "";
  let timer = 0;
  const mark = (): void => {
    const edited = editor.value !== shown;
    byId<HTMLButtonElement>(document, "revert").disabled = !edited;
    setText(byId(document, "yaml-status"), edited ? "Edited, and not yet applied." : "This is what is running.");
  };
  const attempt = async (action: (text: string) => unknown): Promise<void> => {
    clearTimeout(timer);
    await reportTo("yaml-error", () => action(editor.value));
    editor.ariaInvalid = String(byId(document, "yaml-error").textContent !== "");
  };
  const show = (): void => {
    editor.value = workspace.text;
    shown = editor.value;
    mark();
    void attempt(() => undefined);
  };
  const apply = (): Promise<void> => attempt((text) => workspace.run(text));
  editor.oninput = (): void => {
    mark();
    clearTimeout(timer);
    timer = window.setTimeout(() => attempt(parsePageScenario), CHECK_DELAY);
  };
  editor.onkeydown = ({ key, ctrlKey, metaKey }): void => {
    if (key === "Enter" && (ctrlKey || metaKey)) void apply();
  };
  byId(document, "apply").onclick = apply;
  byId(document, "revert").onclick = show;
  // An edit that has not been applied outlasts a change of dose or film, and gives way only to an example.
  workspace.onRun(() => {
    if (editor.value === shown || editor.value === workspace.text || workspace.example) show();
    else shown = workspace.text;
  });
}
