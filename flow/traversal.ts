/**
 * The nodes reachable from `start`, each before its successors except along back edges.
 * Iterative, because graphs can be deeper than the call stack.
 */
export function reversePostorder<Node>(start: Node, successorsOf: (node: Node) => readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set([start]);
  const stack = [{ node: start, pending: [...successorsOf(start)] }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    // Taking successors from the end puts the first one first in the result.
    const next = top.pending.pop();
    if (next === undefined) {
      order.push(top.node);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ node: next, pending: [...successorsOf(next)] });
    }
  }
  return order.reverse();
}
