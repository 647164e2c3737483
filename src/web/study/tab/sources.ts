// The ways to give a table: a file that is chosen, cells that are pasted, or the example.
import example from "../../../../examples/time-kill.csv?raw";
import { byId } from "../../dom.ts";

/** `isEdit` says that the table is the last one, with a cell retyped. */
export function setUpSources(give: (file: File, isEdit: boolean) => void, refuse: (message: string) => void): void {
  const [picker, zone] = [byId<HTMLInputElement>(document, "table-file"), byId(document, "drop")];
  const pasted = byId<HTMLTextAreaElement>(document, "pasted");
  /** Of the table in the box, while that is the one in use. */
  let header: string | undefined;
  const take = (file: File): void => {
    [pasted.value, header] = ["", undefined];
    give(file, false);
  };
  const fileOf = (text: string): File => new File([text], "pasted table.txt");
  const takeFiles = (files: FileList): void => {
    if (files.length > 1)
      refuse("Give one table at a time. To fit several together, list them in a study file for the command line.");
    else if (files.length === 1) take(files[0]);
  };
  byId(document, "choose-table").onclick = (): void => picker.click();
  picker.onchange = (): void => {
    takeFiles(picker.files as FileList);
    // So that the same file, once mended, can be chosen again.
    picker.value = "";
  };
  byId(document, "take-example").onclick = (): void => take(new File([example], "simulated time-kill.csv"));
  pasted.oninput = (event): void => {
    const [first] = pasted.value.trim().split("\n", 1);
    const isEdit = first === header && !/Paste|Drop/.test((event as InputEvent).inputType);
    if (first !== "" || header !== undefined) give(fileOf(pasted.value), isEdit);
    header = first;
  };
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const text = clipboardData?.getData("text/plain") ?? "";
    if (zone.offsetParent === null || (target as Element).matches("input, textarea")) return;
    // A spreadsheet puts a picture of its cells on the clipboard too.
    if (/\n./.test(text)) take(fileOf(text));
    else if (clipboardData) takeFiles(clipboardData.files);
  });
}
