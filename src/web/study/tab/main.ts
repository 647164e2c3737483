// The script of the study's tab. See ../../playground/study.ts.
import type { Playground } from "../protocol.ts";
import { StudyTab } from "./tab.ts";

new StudyTab(document.currentScript as HTMLScriptElement & Playground);
