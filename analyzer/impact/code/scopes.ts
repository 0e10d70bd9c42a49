// Questions about functions and their variables that need no checker.
import * as ts from "typescript/ast";

/** The nearest function around a node. At the top level of a file there is none. */
export function enclosingFunction(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  let outer: ts.Node | undefined = node.parent;
  while (outer && !ts.isFunctionLikeDeclaration(outer)) outer = outer.parent;
  return outer;
}

/** The nodes below `root` that pass the test. Those of inner functions count only with `deep`. */
export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T, deep: boolean): T[] {
  const found: T[] = [];
  const pending = [root];
  for (const node of pending) {
    if (test(node)) found.push(node);
    if (deep || node === root || !ts.isFunctionLikeDeclaration(node))
      node.forEachChild((child) => void pending.push(child));
  }
  return found;
}

/** What a function may return. One without a body gives nothing. */
export function returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body) return [];
  if (!ts.isBlock(body)) return [body as ts.Expression];
  return descendants(body, ts.isReturnStatement, false).flatMap(({ expression }) => expression ?? []);
}

/** What declares a variable. */
export type Binding = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

const isBinding = (node: ts.Node): node is Binding =>
  ts.isVariableDeclaration(node) || ts.isParameterDeclaration(node) || ts.isBindingElement(node);

const bindings = new WeakMap<ts.Node, Map<string, Binding>>();

/** The parameter or variable of this name in the nearest function around it that has one. Blocks are not told apart. */
export function localBinding(name: ts.Identifier): Binding | undefined {
  for (let owner = enclosingFunction(name); owner; owner = enclosingFunction(owner)) {
    if (!bindings.has(owner)) {
      const declared = descendants(owner, isBinding, false).reverse();
      // A pattern has no name of its own, and neither has the gap in `[, value]`.
      const textOf = (one: Binding): string => (one.name && ts.isIdentifier(one.name) ? one.name.text : "");
      bindings.set(owner, new Map(declared.map((one) => [textOf(one), one])));
    }
    const binding = bindings.get(owner)?.get(name.text);
    if (binding) return binding;
  }
  return undefined;
}
