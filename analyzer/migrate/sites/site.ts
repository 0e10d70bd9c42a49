import type * as ts from "typescript/ast";
import type { Shape, ShapeKey } from "../code/catalog.js";
import { quoted, Refusal } from "../code/refusal.js";

/** A place in a user's file that the switch to hardened output would break. */
export type Site = { readonly review?: string | undefined } /** A call of `create` or `fromPartial`. */ & (
  | { readonly kind: "call"; readonly node: ts.CallExpression; readonly shape: Shape }
  /** A partial message that goes through `fromPartial` unseen, as the request of a nice-grpc client does. */
  | { readonly kind: "request"; readonly node: ts.Node; readonly shape: Shape; readonly mayBeAbsent: boolean }
  /** A plain literal that leaves out keys which are optional only until the switch. */
  | { readonly kind: "literal"; readonly node: ts.ObjectLiteralExpression; readonly missing: readonly MissingKey[] }
  /** Any other value whose type lacks such keys. */
  | { readonly kind: "value"; readonly node: ts.Node; readonly missing: readonly MissingKey[] }
  /** A type that has to be written another way. */
  | { readonly kind: "type"; readonly node: ts.TypeReferenceNode; readonly text: string }
  | { readonly kind: "refused"; readonly node: ts.Node; readonly refusal: Refusal }
);

export interface MissingKey {
  readonly key: ShapeKey;
  /** Whether `undefined` may not do for it after the switch. */
  readonly needsDefault: boolean;
}

/** A place that is only listed. */
export function refusedSite(node: ts.Node, why: string): Site {
  return { kind: "refused", node, refusal: new Refusal(`${quoted(node)} ${why}`) };
}
