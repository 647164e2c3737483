// An AssemblyScript transform: `for (start; test; next) body` becomes `start; if (test) do { body; next } while (test)`.
// V8 lifts constants and splats out of a loop only if its body is sure to run, and otherwise rebuilds them on
// every turn. Rotating here lets the kernels keep their plain `for` loops.
import { Node, NodeKind } from "assemblyscript";

const CHILDREN = ["statements", "body", "ifTrue", "ifFalse"];

const childrenOf = (node) => CHILDREN.flatMap((key) => node[key] ?? []);

/** A `continue` would skip `next` once that is part of the body. */
const continues = (node) => node.kind === NodeKind.Continue || childrenOf(node).some(continues);

function rotate(node) {
  for (const key of CHILDREN) {
    if (node[key]) node[key] = Array.isArray(node[key]) ? node[key].map(rotate) : rotate(node[key]);
  }
  if (node.kind !== NodeKind.For || !node.condition || !node.incrementor || continues(node.body)) return node;
  const { initializer, condition, incrementor, body, range } = node;
  const turn = Node.createBlockStatement([body, Node.createExpressionStatement(incrementor)], range);
  const loop = Node.createIfStatement(condition, Node.createDoStatement(turn, condition, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}

export default class RotateLoops {
  afterParse(parser) {
    for (const source of parser.sources) if (!source.isLibrary) rotate(source);
  }
}
