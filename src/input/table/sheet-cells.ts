// What a sheet's XML says of its cells, and the workbook reader does not pass on.
import { scaled } from "./numbers.ts";

/** Stands for a formula that was saved without its result. */
export const UNCALCULATED = "#UNCALCULATED";

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag)?.slice(1).join("");

/** For each cell style, whether it shows 0.9 as 90%. Formats 9 and 10 are the built-in 0% and 0.00%. */
export function percentStyles(styles: string): boolean[] {
  const formats = new Set<string | undefined>(["9", "10"]);
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    const code = (attribute(tag, "formatCode") ?? "").replaceAll("&quot;", '"');
    if (code.replace(/"[^"]*"|[\\_*]./g, "").includes("%")) formats.add(attribute(tag, "numFmtId"));
  }
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? "";
  return [...cellStyles.matchAll(/<(?:\w+:)?xf\b[^<>]*>/g)].map(([tag]) => formats.has(attribute(tag, "numFmtId")));
}

/** A cell with a formula, a value or both. */
const CELL =
  /<(\w+:|)c(\s[^<>]*)?(?<!\/)>\s*(<\1f\b[^<>]*(?:\/>|(?<!\/)>[^<]*<\/\1f>)\s*)?(<\1v\s*\/>|<\1v>([^<]*)<\/\1v>)?\s*<\/\1c>/g;

/** The sheet with its percentages as the text that they show, and with a mark for each formula without a result. */
export function spellOut(sheet: string, percents: readonly boolean[]): string {
  return sheet.replace(CELL, (cell, prefix: string, tag = "", formula?: string, stored?: string, value = "") => {
    const type = attribute(tag, "t") ?? "n";
    const asText = (text: string): string => {
      const place = attribute(tag, "r");
      return `<${prefix}c${place ? ` r="${place}"` : ""} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    };
    // A formula's result may be empty text.
    if (value === "") return formula && !(type === "str" && stored) ? asText(UNCALCULATED) : cell;
    return type === "n" && percents[Number(attribute(tag, "s") ?? 0)] ? asText(`${scaled(Number(value), 100)}%`) : cell;
  });
}
