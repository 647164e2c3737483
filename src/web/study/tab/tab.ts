// The tab that goes from a table to a prediction. A result is shown only while all that it rests on is unchanged.

import type { Fit } from "../../../fit/result.ts";
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../../scenario/limits.ts";
import type { Scenario } from "../../../scenario/types.ts";
import { byId, reportTo, save, setText } from "../../dom.ts";
import type { GivenTable, Playground } from "../protocol.ts";
import type { Findings } from "../worker/downloads.ts";
import type { Reading } from "../worker/jobs.ts";
import { runJob } from "./crew.ts";
import { forgetRegimen, type RegimenForm, showRegimenForm } from "./regimen-form.ts";
import { setUpSources } from "./sources.ts";
import { Step } from "./step.ts";
import { TableForm } from "./table-form.ts";

const part = (id: string): HTMLButtonElement => byId(document, id);

export class StudyTab {
  private readonly reading = new Step<Reading & { table: GivenTable }>("read", () => this.update());
  private readonly fitting = new Step<{ fit: Fit; form: RegimenForm }>("fit", () => this.update());
  private readonly predicting = new Step<Findings["predicted"]>("predict", () => this.update());
  private readonly optimizing = new Step<Findings["optimized"]>("optimize", () => this.update());
  private readonly tableForm = new TableForm(() => this.read());
  private file: { readonly name: string; readonly bytes: Promise<Uint8Array> } | undefined;
  private readonly playground: Playground;

  constructor(playground: Playground) {
    this.playground = playground;
    setUpSources(
      (file, isEdit) => this.take(file, isEdit),
      (message) => this.reading.refuse(message),
    );
    const actions: Record<string, () => unknown> = {
      "start-fit": () => this.fit(),
      "start-predict": () => this.predict(),
      "start-optimize": () => this.optimize(),
      "watch-predict": () => this.watch("predict", this.findings.predicted?.predictions.film.scenario),
      "watch-optimize": () => this.watch("optimize", this.findings.optimized?.optimum.scenario),
      "save-study": () => this.download("study.zip", () => runJob("studyArchive", this.table, {})),
      "save-fit": () => this.download("fit.zip", () => runJob("fitArchive", this.findings, {})),
      "save-report": () => this.download("report.html", () => runJob("wholeReport", this.findings, {})),
    };
    for (const [id, action] of Object.entries(actions)) part(id).onclick = action;
    const stale = { culture: [this.predicting, this.optimizing], dosing: [this.predicting], limits: [this.optimizing] };
    for (const [form, steps] of Object.entries(stale))
      part(`${form}-form`).oninput = (): void => {
        for (const step of steps) step.clear("The settings have changed, so this needs working out again.");
      };
    this.update();
  }

  private get table(): GivenTable {
    return this.reading.result?.table as GivenTable;
  }

  private get fitted(): NonNullable<StudyTab["fitting"]["result"]> {
    return this.fitting.result as NonNullable<StudyTab["fitting"]["result"]>;
  }

  private get findings(): Findings {
    return {
      table: this.table,
      fit: this.fitted.fit,
      predicted: this.predicting.result,
      optimized: this.optimizing.result,
    };
  }

  private take(file: File, isEdit: boolean): void {
    const load = async (): Promise<Uint8Array> => {
      if (/\.(ya?ml|json|zip)$/i.test(file.name))
        throw new InputError(`${file.name}: is not a table. A study file or a saved fit needs the command line.`);
      checkLimit(file.name, file.size, LIMITS.tableBytes, "bytes");
      return new Uint8Array(await file.arrayBuffer());
    };
    this.file = { name: file.name, bytes: load() };
    setText(part("table-name"), file.name);
    if (!isEdit) {
      this.tableForm.reset();
      forgetRegimen();
    }
    void this.read();
  }

  private read(): Promise<void> {
    const { name, bytes } = this.file as NonNullable<StudyTab["file"]>;
    this.fitting.clear("The table has changed, so it needs fitting again.");
    for (const step of [this.predicting, this.optimizing]) step.clear();
    return this.reading.run(async (options) => {
      const table = { name, bytes: await bytes, options: this.tableForm.read() };
      const reading = await runJob("read", table, options);
      this.tableForm.show(reading);
      this.reading.refuse(reading.fault ?? "");
      return { result: { ...reading, table }, markup: reading.markup };
    });
  }

  private fit(): Promise<void> {
    for (const step of [this.predicting, this.optimizing]) step.clear();
    return this.fitting.run(async (options) => {
      const { result: fit, markup } = await runJob(
        "fit",
        this.reading.result?.study as NonNullable<Reading["study"]>,
        options,
      );
      return { result: { fit, form: showRegimenForm(fit) }, markup };
    });
  }

  private predict(): Promise<void> {
    return this.predicting.run(async (options) => {
      const { fit, form } = this.fitted;
      const cultures = form.cultures();
      const { result: predictions, markup } = await runJob("predict", { fit, cultures }, options);
      return { result: { cultures, predictions }, markup };
    });
  }

  private optimize(): Promise<void> {
    return this.optimizing.run(async (options) => {
      const { fit, form } = this.fitted;
      const problem = form.problem();
      const { result: optimum, markup } = await runJob("optimize", { fit, problem }, options);
      return { result: { problem, optimum }, markup };
    });
  }

  private watch(step: string, scenario: Scenario | undefined): Promise<void> {
    const play = (): void => this.playground.watch(scenario as Scenario, this.fitted.form.film());
    return reportTo(`watch-${step}-error`, play);
  }

  private download(name: string, make: () => Promise<Uint8Array | string>): Promise<void> {
    return reportTo("save-error", async () => save(name, new Blob([(await make()) as BlobPart])));
  }

  private update(): void {
    const { reading, fitting, predicting, optimizing } = this;
    const isRead = reading.result !== undefined && reading.result.fault === undefined;
    const isFitted = fitting.result !== undefined;
    const enabled = { "start-fit": isRead, "save-study": isRead, "save-fit": isFitted, "save-report": isFitted };
    const shown = {
      ...{ table: this.file, asking: isFitted, "needs-fit": !isFitted },
      ...{ "watch-predict-part": predicting.result, "watch-optimize-part": optimizing.result },
    };
    for (const [id, is] of Object.entries(enabled)) part(id).disabled = !is;
    for (const [id, is] of Object.entries(shown)) part(id).hidden = !is;
  }
}
