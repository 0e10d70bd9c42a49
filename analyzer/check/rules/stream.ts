// The `stream` rule. A reply stream starts when it is first read, so a call whose result is dropped sends nothing.
import { type CallExpression, isAwaitExpression, isCallExpression, type Node } from "typescript/ast";
import { type Type, TypeFlags } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { unwrap } from "../syntax/expressions.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { resolveInvocation } from "../types/invocations.js";
import { firstOf } from "../types/memo.js";
import { declarationOf, returnedBy } from "../types/origins.js";
import { violationAt } from "./wording.js";

/** The streams that start lazily, each with the way to read it. NestJS and gRPC-Web clients return observables. */
const LAZY_STREAMS = new Map([
  ["AsyncIterable", "Read it with `for await`"],
  ["Observable", "Subscribe to it, or pass it to `lastValueFrom`"],
]);

/** A function that only returns a call is followed, up to this many times. */
const MAX_WRAPPERS = 3;

/** `calls` are those whose result is dropped. */
export async function checkStreams(analysis: TypeAnalysis, calls: readonly CallExpression[]): Promise<Violation[]> {
  const results = await analysis.types.atEach(calls);
  const violations = calls.map(async (call, index): Promise<Violation[]> => {
    const result = results[index] as Type;
    const advice = result.flags & TypeFlags.Primitive ? undefined : await adviceFor(analysis, result);
    if (!advice || !(await isRpc(analysis, call))) return [];
    const text = `This call returns a stream that nobody reads, so it is never sent. \`await\` does not start it. ${advice}.`;
    return [violationAt(call, "stream", text)];
  });
  return (await Promise.all(violations)).flat();
}

async function adviceFor({ types }: TypeAnalysis, result: Type): Promise<string | undefined> {
  const objects = await types.objects(result);
  const [stream, other] = objects;
  if (!stream?.isTypeReference() || other) return undefined;
  const name = (await stream.getSymbol())?.name ?? "";
  if (name !== "Promise") return LAZY_STREAMS.get(name);
  const [inner] = await types.typeArguments(stream);
  return inner?.isTypeReference() ? LAZY_STREAMS.get((await inner.getSymbol())?.name ?? "") : undefined;
}

/** Another function may do its work at once, and return a stream only for those who care. */
async function isRpc(analysis: TypeAnalysis, call: CallExpression, wrappers = 0): Promise<boolean> {
  const { types, reach } = analysis;
  const { callee } = await resolveInvocation(types, call);
  const [type] = await types.objects(await types.at(callee));
  const signature = type && (await types.signatures(type)).at(-1);
  if (!type || !signature) return false;
  const declarations = [signature.declaration, ...((await types.symbolAt(callee))?.declarations ?? [])];
  if (declarations.some((handle) => handle && reach.isGenerated(handle.path))) return true;
  // A client whose declarations were built by tsc, or derived from a descriptor, has no header to tell it by.
  const options = await firstOf(await types.parameters(type), async (parameter) =>
    firstOf(
      await types.objects(parameter),
      async (object) =>
        (await types.properties(object)).get("onTrailers") ?? (await types.properties(object)).get("onTrailer"),
    ),
  );
  if (options) return true;
  const returned = wrappers < MAX_WRAPPERS ? returnedBy(await declarationOf(types, callee)) : undefined;
  const inner: Node | undefined = returned && unwrap(isAwaitExpression(returned) ? returned.expression : returned);
  return inner !== undefined && isCallExpression(inner) && isRpc(analysis, inner, wrappers + 1);
}
