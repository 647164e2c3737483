import * as z from "zod/mini";
import { scenarioSchema } from "./schema.ts";

export const SCHEMA_TITLE = "biofilm-deb scenario";

/** The JSON Schema that editors check scenarios against. */
export function scenarioJsonSchema(): object {
  return { title: SCHEMA_TITLE, ...z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" }) };
}
