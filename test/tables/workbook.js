import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cell(value, place) {
  if (typeof value === "number") return `<c r="${place}"><v>${value}</v></c>`;
  return value.startsWith("#")
    ? `<c r="${place}" t="e"><v>${value}</v></c>`
    : `<c r="${place}" t="inlineStr"><is><t>${value.replace("<", "&lt;")}</t></is></c>`;
}

const rowsXml = (rows) =>
  rows
    .map(
      (cells, row) =>
        `<row r="${row + 1}">${cells.map((value, at) => cell(value, "ABCDEFGH"[at] + (row + 1))).join("")}</row>`,
    )
    .join("");

/** An XLSX file from sheets by name, each as rows or as the XML of its rows. */
export function workbook(sheets) {
  const each = (make) =>
    Object.keys(sheets)
      .map((name, at) => make(name, at + 1))
      .join("");
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${each((_, id) => `<Relationship Id="rId${id}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${id}.xml"/>`)}</Relationships>`,
  };
  for (const [at, rows] of Object.values(sheets).entries())
    parts[`xl/worksheets/sheet${at + 1}.xml`] =
      `<worksheet ${MAIN}><sheetData>${typeof rows === "string" ? rows : rowsXml(rows)}</sheetData></worksheet>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}
