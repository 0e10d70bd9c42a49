// The questions that the rules put to one project's checker. Each crosses a process, so they are batched and cached.
import { isPropertySignatureDeclaration, type Node, SyntaxKind } from "typescript/ast";
import { getCombinedModifierFlags } from "typescript/ast/utils";
import {
  type Checker,
  ModifierFlags,
  type NodeHandle,
  ObjectFlags,
  type Signature,
  SymbolFlags,
  type Symbol as TsSymbol,
  type Type,
  TypeFlags,
} from "typescript/async";
import { isStandardLibrary } from "../files/standard-library.js";
import { batched, memo, single } from "./memo.js";

const NOTHING = TypeFlags.Undefined | TypeFlags.Null | TypeFlags.Void | TypeFlags.Never;
const CLASS_MEMBERS = new Set([SyntaxKind.PropertyDeclaration, SyntaxKind.Parameter, SyntaxKind.GetAccessor]);

export const isAny = (type: Type): boolean => (type.flags & TypeFlags.Any) !== 0;
export const isNothing = (type: Type): boolean => (type.flags & NOTHING) !== 0;
export const isObject = (type: Type): boolean => (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0;
export const isOptional = (property: TsSymbol): boolean => (property.flags & SymbolFlags.Optional) !== 0;
export const isMethod = (property: TsSymbol): boolean => (property.flags & SymbolFlags.Method) !== 0;

export function hasObjectFlag(type: Type, flags: ObjectFlags): boolean {
  return type.isObjectType() && (type.objectFlags & flags) !== 0;
}

export function isInStandardLibrary(declaration: NodeHandle | undefined): boolean {
  return declaration !== undefined && isStandardLibrary(declaration.path);
}

export class Types {
  readonly checker: Checker;

  constructor(checker: Checker) {
    this.checker = checker;
  }

  readonly atEach = batched((nodes: Node[]) => this.checker.getTypeAtLocation(nodes));
  readonly at = single(this.atEach);
  readonly symbolAt = single(batched((nodes: Node[]) => this.checker.getSymbolAtLocation(nodes)));
  readonly of = memo(single(batched((symbols: TsSymbol[]) => this.checker.getTypeOfSymbol(symbols))));

  readonly #fetched = new Map<string, Promise<unknown>>();

  /** The node behind a handle. Its file is fetched once: the API would do so for each handle that is asked meanwhile. */
  async resolve<T extends Node>(handle: NodeHandle<T> | undefined): Promise<T | undefined> {
    if (!handle) return undefined;
    if (!this.#fetched.has(handle.sourceFileId)) this.#fetched.set(handle.sourceFileId, handle.resolve());
    await this.#fetched.get(handle.sourceFileId);
    return handle.resolve();
  }

  async isPrivate(property: TsSymbol): Promise<boolean> {
    if (property.name.startsWith("#")) return true;
    const handle = property.valueDeclaration;
    const declaration = handle && CLASS_MEMBERS.has(handle.kind) ? await this.resolve(handle) : undefined;
    const hidden = ModifierFlags.Private | ModifierFlags.Protected;
    return declaration !== undefined && (getCombinedModifierFlags(declaration) & hidden) !== 0;
  }

  readonly #assignable = memo((source: Type) =>
    memo((target: Type) => this.checker.isTypeAssignableTo(source, target)),
  );

  async isAssignable(source: Type, target: Type): Promise<boolean> {
    return source === target || this.#assignable(source)(target);
  }

  /** What a value of the type may be: the members of a union, the constraint of a type parameter. */
  readonly alternatives: (type: Type) => Promise<readonly Type[]> = memo(async (type) => {
    if (type.isUnionType()) return (await Promise.all((await type.getTypes()).map(this.alternatives))).flat();
    if (!(type.flags & TypeFlags.InstantiableNonPrimitive)) return [type];
    const constraint = await this.checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? this.alternatives(constraint) : [type];
  });

  /** The `T` of `NoInfer<T>`, and any other type as it is. */
  async withoutNoInfer(type: Type): Promise<Type> {
    return type.isSubstitutionType() ? type.getBaseType() : type;
  }

  /** Those of the `alternatives` that are objects. */
  readonly objects = memo(async (type: Type) => (await this.alternatives(type)).filter(isObject));

  /** By name. Properties whose key is a symbol are left out. */
  readonly properties = memo(async (type: Type): Promise<ReadonlyMap<string, TsSymbol>> => {
    const named = (await type.getProperties()).filter(({ escapedName }) => !String(escapedName).startsWith("__@"));
    return new Map(named.map((property) => [property.name, property]));
  });

  readonly typeArguments = memo(async (type: Type): Promise<readonly Type[]> => {
    if (!type.isTypeReference()) return [];
    // An interface's own `this` type may follow its arguments.
    return (await this.checker.getTypeArguments(type)).filter((item) => !(item.isTypeParameter() && item.isThisType));
  });

  /** The type arguments of an array, a tuple, a promise or another class of the standard library. Else `undefined`. */
  readonly contents = memo(async (type: Type): Promise<readonly Type[] | undefined> => {
    if (!hasObjectFlag(type, ObjectFlags.Reference | ObjectFlags.Interface)) return undefined;
    const isStandard = type.isTupleType() || isInStandardLibrary((await type.getSymbol())?.declarations[0]);
    return isStandard ? this.typeArguments(type) : undefined;
  });

  readonly signatures = memo((type: Type): Promise<readonly Signature[]> => type.getCallSignatures());

  /** What a call returns, by the last overload, as when tsc compares functions. */
  readonly result = memo(async (type: Type) => (await this.signatures(type)).at(-1)?.getReturnType());

  /** The types of the last overload's parameters. */
  readonly parameters = memo(async (type: Type): Promise<readonly Type[]> => {
    const parameters = await (await this.signatures(type)).at(-1)?.getParameters();
    return Promise.all(parameters?.map(this.of) ?? []);
  });

  /** The name of the function, method or property that declares a function's type. */
  readonly declaredName = memo(async (type: Type): Promise<string | undefined> => {
    const symbol = isObject(type) ? await type.getSymbol() : undefined;
    if (!symbol || !(symbol.flags & SymbolFlags.TypeLiteral)) return symbol?.name;
    const [handle] = symbol.declarations;
    const owner = isInStandardLibrary(handle) ? undefined : (await this.resolve(handle))?.parent;
    return owner && isPropertySignatureDeclaration(owner) ? owner.name.getText() : undefined;
  });

  /** The type of the values under an index signature. */
  readonly indexed = memo(async (type: Type) => (await type.getIndexInfos())[0]?.valueType);
}
