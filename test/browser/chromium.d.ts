// Types for the benchmark, which launches Chromium the way the tests do.
import type { Browser } from "playwright-core";

export function launchChromium(): Promise<Browser>;
