/**
 * The nodes reachable from `start`, each before its successors except along back edges.
 * Iterative, because graphs can be deeper than the call stack.
 */
export function reversePostorder<Node>(start: Node, successorsOf: (node: Node) => readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set([start]);
  const stack = [start];
  const successors = [successorsOf(start)];
  // Taking successors from the end puts the first one first in the result.
  const left = [successors[0].length];
  for (let top = 0; top >= 0;) {
    if (left[top] === 0) {
      order.push(stack[top--]);
      continue;
    }
    const next = successors[top][--left[top]];
    if (seen.has(next)) continue;
    seen.add(next);
    stack[++top] = next;
    successors[top] = successorsOf(next);
    left[top] = successors[top].length;
  }
  return order.reverse();
}
