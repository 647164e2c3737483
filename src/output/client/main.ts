// The script of every report.
import { showChart } from "./charts.ts";

for (const data of document.querySelectorAll(".chart-data")) showChart(data.parentElement as HTMLElement, data);
