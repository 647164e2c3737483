import { test } from "vitest";
import { examplesOf, expectClaim } from "./examples.js";

test.each(examplesOf(false))("$name", expectClaim);
