// Scenarios, sweeps and studies as YAML or JSON text.
import { CST, Document, isCollection, isScalar, Lexer, LineCounter, Parser, parseDocument, visit } from "yaml";
import { InputError } from "./errors.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { resolveScenario } from "./resolve.ts";
import type { Scenario } from "./types.ts";

/** Counts nesting and aliases on the token stream, before anything recurses or expands. */
function checkShape(text: string): void {
  const parser = new Parser();
  let aliases = 0;
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (CST.tokenType(token) === "alias") checkLimit("YAML", ++aliases, LIMITS.yamlAliases, "aliases");
    // The stack also holds the document and the scalar being read.
    checkLimit("YAML", parser.stack.length - 2, LIMITS.yamlDepth, "levels of nesting");
  }
}

/** Reads YAML or JSON into plain values. An empty text is null. */
export function parseYaml(source: string): unknown {
  checkLimit("text", source.length, LIMITS.scenarioBytes, "characters");
  // Text copied from a page or a word processor is often indented with no-break spaces.
  const text = source
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\u00A0/g, " ");
  checkShape(text);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    merge: true,
    prettyErrors: false,
    lineCounter,
    stringKeys: false,
    logLevel: "error",
  });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const { line, col } = lineCounter.linePos(fault.pos[0]);
    const cause = fault.code === "MULTIPLE_DOCS" ? "a second YAML document starts here" : fault.message;
    throw new InputError(`line ${line}, column ${col}: ${cause}.`);
  }
  visit(document, {
    Alias(_, alias, ancestors) {
      if (ancestors.some((node) => isCollection(node) && node.anchor === alias.source))
        throw new InputError(`the alias *${alias.source} stands inside what it names.`);
    },
  });
  try {
    return document.toJS({ maxAliasCount: 10 * LIMITS.yamlAliases });
  } catch (error) {
    throw new InputError(`YAML aliases: ${(error as Error).message}.`);
  }
}

/** Reads a scenario from YAML or JSON text, checks it and fills in its defaults. */
export const parseScenario = (text: string): Scenario => resolveScenario(parseYaml(text) ?? {});

/** The first line that makes an editor check a scenario against the schema at `location`. */
export const schemaLine = (location: string): string => `# yaml-language-server: $schema=${location}\n`;

/** A scenario, or any plain document, as YAML that reads back to the same values. */
export function formatScenario(scenario: object): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, sequence) {
      sequence.flow = sequence.items.every((item) => isScalar(item) && typeof item.value === "number");
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
