// The playground as one file.

import { VERSION } from "../../model/version.ts";
import reportStyle from "../../output/client/style.css?raw";
import { Html, html, inlineScript } from "../../output/html.ts";
import { pack } from "../../output/raster.ts";
import theme from "../../output/theme.css?raw";
import studyBody from "../study/tab/body.html?raw";
import studyScript from "../study/tab/main.ts?script";
import studyStyle from "../study/tab/style.css?raw";
import studyWorker from "../study/worker/main.ts?script";
import body from "./body.html?raw";
import script from "./main.ts?script";
import style from "./style.css?raw";

/** A script that the browser neither parses nor, since it is short, takes long to read past. See study.ts. */
const packed = (id: string, bundle: string): Html =>
  html`<script type="text/plain" id="${id}">${pack(bundle)}</script>`;

export const playgroundPage = (): string =>
  html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Biofilm playground</title>
<style>${new Html(theme + reportStyle + style + studyStyle)}</style>
</head>
<body>
${new Html(body.replace("<!-- study -->", () => studyBody))}
<footer>biofilm-deb ${VERSION}, after the model of Birnir, Carpio, Cebrián and Vidal (arXiv:1705.07679).
It all runs in this browser, and nothing is sent anywhere.</footer>
${inlineScript(script)}
${packed("study-script", studyScript)}
${packed("study-worker", studyWorker)}
</body>
</html>
`.markup;
