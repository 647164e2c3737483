import * as z from "zod/mini";
import { scenarioSchema } from "./schema.ts";

/** The JSON Schema that editors check scenarios against. */
export function scenarioJsonSchema(): object {
  return { title: "biofilm-deb scenario", ...z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" }) };
}
