// Recognises the calls of rpcs, and the streams that they return.
import { type CallExpression, isAwaitExpression, isCallExpression } from "typescript/ast";
import type { Type } from "typescript/async";
import { unwrap } from "../syntax/expressions.js";
import type { TypeAnalysis } from "./analysis.js";
import { resolveInvocation } from "./invocations.js";
import { declarationOf, returnedBy } from "./origins.js";
import type { Types } from "./types.js";

/** The streams that start only when they are read. NestJS and gRPC-Web clients return observables. */
export type LazyStream = "AsyncIterable" | "Observable";

/** A function that only returns another call is followed, up to this many times. */
const MAX_WRAPPERS = 3;

/** The kind of stream that a type is, or is a promise of. */
export async function lazyStreamIn(types: Types, type: Type): Promise<LazyStream | undefined> {
  const [object, other] = await types.objects(type);
  if (!object?.isTypeReference() || other) return undefined;
  const name = (await object.getSymbol())?.name;
  if (name === "AsyncIterable" || name === "Observable") return name;
  const [awaited] = name === "Promise" ? await types.typeArguments(object) : [];
  return awaited && awaited !== type ? lazyStreamIn(types, awaited) : undefined;
}

/** Whether the call is an rpc. Other functions that return streams may start eagerly, so dropping their result is fine. */
export async function isRpc(analysis: TypeAnalysis, call: CallExpression, wrappers = 0): Promise<boolean> {
  const { types, reach } = analysis;
  const { callee } = await resolveInvocation(types, call);
  const [type] = await types.objects(await types.at(callee));
  const signature = type && (await types.signatures(type)).at(-1);
  if (!type || !signature) return false;

  const declarations = [signature.declaration, ...((await types.symbolAt(callee))?.declarations ?? [])];
  if (declarations.some((handle) => handle && reach.isGenerated(handle.path))) return true;
  if (await takesCallOptions(types, type)) return true;

  const returned = wrappers < MAX_WRAPPERS ? returnedBy(await declarationOf(types, callee)) : undefined;
  const inner = returned && unwrap(isAwaitExpression(returned) ? returned.expression : returned);
  return inner !== undefined && isCallExpression(inner) && isRpc(analysis, inner, wrappers + 1);
}

/**
 * A client whose declarations were built by tsc, or derived from a descriptor, has no generated-file header. It is
 * detected by an option instead: our `onTrailers`, or nice-grpc's `onTrailer`.
 */
async function takesCallOptions(types: Types, method: Type): Promise<boolean> {
  const parameters = await Promise.all((await types.parameters(method)).map(types.objects));
  const options = await Promise.all(parameters.flat().map(types.properties));
  return options.some((keys) => keys.has("onTrailers") || keys.has("onTrailer"));
}
