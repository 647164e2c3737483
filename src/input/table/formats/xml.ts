// XML as a tree, with names that have lost their namespace's prefix. No entity of the document's own is expanded.
import { Parser } from "saxen";

export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content: (Element | string)[];
}

const DEEPEST = 100;

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The root element. Throws a plain Error if the text is not XML. */
export function parseXml(xml: string): Element {
  const open: Element[] = [{ name: "", attributes: {}, content: [] }];
  const add = (part: Element | string): unknown => open[open.length - 1].content.push(part);
  const parser = new Parser();
  parser.on("openTag", (name, given, decode) => {
    const attributes = Object.fromEntries(Object.entries(given()).map(([key, text]) => [local(key), decode(text)]));
    const element = { name: local(name), attributes, content: [] };
    add(element);
    if (open.push(element) > DEEPEST) throw new Error("The XML is nested too deeply.");
  });
  parser.on("closeTag", () => open.pop());
  parser.on("text", (text, decode) => add(decode(text)));
  parser.on("cdata", add);
  parser.parse(xml);
  const root = open[0].content.find((part) => typeof part !== "string");
  if (!root || open.length > 1) throw new Error("The XML is not complete.");
  return root;
}

/** The elements at the end of a path of names. */
export const below = (parent: Element | undefined, ...path: string[]): Element[] =>
  path.reduce(
    (parents, name) =>
      parents.flatMap(({ content }) =>
        content.filter((part): part is Element => typeof part !== "string" && part.name === name),
      ),
    parent ? [parent] : [],
  );

export const textOf = (part: Element | string | undefined): string =>
  typeof part === "object" ? part.content.map(textOf).join("") : (part ?? "");

export const isOn = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";
