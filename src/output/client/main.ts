// The script of every report.
import { showChart } from "./charts.ts";
import { showMaps } from "./maps.ts";

document.querySelectorAll(".chart-data").forEach(showChart);
document.querySelectorAll(".map-frames").forEach(showMaps);
