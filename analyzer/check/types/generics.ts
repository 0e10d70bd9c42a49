// What a generic function's declaration says, which the types of one call no longer show.
import {
  isIdentifier,
  isTypeParameterDeclaration,
  type Node,
  type ParameterDeclaration,
  SyntaxKind,
} from "typescript/ast";
import type { Signature, Type } from "typescript/async";
import type { Invocation } from "../syntax/invocation.js";
import { typedArguments } from "./invocations.js";
import { firstOf, memo } from "./memo.js";
import type { Messages } from "./messages.js";
import { isInStandardLibrary, type Types } from "./types.js";

/** A function whose result is of a type that its caller names, as in `parse<T>(text: string): T`. */
export interface GenericResult {
  readonly declaration: Node;
  /** Which of the function's type parameters that is. */
  readonly index: number;
  /** For each parameter, whether its type mentions that type parameter, directly or through another one. */
  readonly mentions: readonly boolean[];
  /** It returns nothing of the type, but is a type guard for it. */
  readonly isGuard: boolean;
}

interface FunctionSyntax {
  readonly parameters?: readonly ParameterDeclaration[];
  readonly typeParameters?: readonly Node[];
  readonly type?: Node;
}

export class Generics {
  readonly #types: Types;
  readonly #messages: Messages;

  constructor(types: Types, messages: Messages) {
    this.#types = types;
    this.#messages = messages;
  }

  /**
   * An `any` argument makes its type parameter `any`, which hides what was wanted. That is the parameter's
   * constraint, as in `send<T extends Order>(order: T)`, or the message of a codec, as in `publish(Order, order)`.
   */
  async wanted(invocation: Invocation, index: number): Promise<Type | undefined> {
    const types = this.#types;
    const signature = (await this.signaturesOf(invocation)).find(
      ({ typeParameters, parameters }) => typeParameters?.length && parameters.length > index,
    );
    if (!signature) return undefined;
    const parameters = await Promise.all((await signature.getParameters()).map(types.of));
    const declared = parameters[index];
    const variable = declared && ((await types.contents(declared))?.[0] ?? declared);
    const plain = variable && (await types.withoutNoInfer(variable));
    if (!plain?.isTypeParameter()) return undefined;
    const message = await firstOf((await typedArguments(types, invocation)).entries(), async ([at, { type }]) => {
      const parameter = parameters[at];
      const isShared = at !== index && parameter && (await types.typeArguments(parameter)).includes(plain);
      return isShared ? this.#messages.ofCodec(type) : undefined;
    });
    return message?.type ?? plain;
  }

  /** The callee's overloads. The standard library's are trusted, and left out. */
  async signaturesOf({ callee }: Invocation): Promise<Signature[]> {
    const [type] = await this.#types.objects(await this.#types.at(callee));
    const signatures = type ? await this.#types.signatures(type) : [];
    return signatures.filter(({ declaration }) => !isInStandardLibrary(declaration));
  }

  /** `undefined` also for a function that cannot be called without a value of the type: `clone<T>(value: T): T`. */
  readonly resultOf: (signature: Signature) => Promise<GenericResult | undefined> = memo(async (signature) => {
    if (!signature.typeParameters?.length) {
      // `parse<Order>` is no longer generic, but the signature that it was made from is.
      const generic = signature.target === undefined ? undefined : await signature.getTarget();
      return generic && this.resultOf(generic);
    }
    const types = this.#types;
    const guarded = (await types.checker.getTypePredicateOfSignature(signature))?.type;
    const variable = await this.#variableIn(guarded ?? (await signature.getReturnType()));
    const own = await types.resolve((await variable?.getSymbol())?.declarations[0]);
    if (!own || !isTypeParameterDeclaration(own)) return undefined;
    const declaration = await types.resolve(signature.declaration);
    if (own.parent !== declaration) return undefined;
    const { parameters = [], typeParameters = [] } = declaration as FunctionSyntax;
    const names = new Set([own.name.text]);
    for (const other of [...typeParameters].filter(isTypeParameterDeclaration)) {
      if (other.constraint && mentionsAny(other.constraint, names)) names.add(other.name.text);
    }
    const [receiver] = [...parameters].filter(({ name }) => name.getText() === "this");
    const others = [...parameters].filter((parameter) => parameter !== receiver);
    if (receiver && mentionsAny(receiver, names)) return undefined;
    if (others.some((parameter) => isRequired(parameter) && parameter.type?.getText() === own.name.text))
      return undefined;
    return {
      declaration,
      index: [...typeParameters].indexOf(own),
      // Without an annotation, a parameter has its type from JSDoc or from the context, which may well mention it.
      mentions: others.map(({ type }) => !type || mentionsAny(type, names)),
      isGuard: guarded !== undefined,
    };
  });

  /** The `T` of `T`, `T | undefined`, `Promise<T>` and `Promise<T[]>`. A bare `T[]` may well be empty. */
  async #variableIn(type: Type, isAwaited = false): Promise<Type | undefined> {
    if (type.isTypeParameter()) return type;
    if (type.isUnionType()) return firstOf(await type.getTypes(), (one) => this.#variableIn(one, isAwaited));
    if (type.isConditionalType() && (await type.getAliasSymbol())?.name === "Awaited") {
      return firstOf(await type.getAliasTypeArguments(), (one) => this.#variableIn(one, isAwaited));
    }
    const [inner] = (await this.#types.contents(type)) ?? [];
    const name = inner && (await type.getSymbol())?.name;
    if (inner && (name === "Promise" || name === "PromiseLike") && !isAwaited) return this.#variableIn(inner, true);
    return name === "Array" && isAwaited && inner?.isTypeParameter() ? inner : undefined;
  }
}

function mentionsAny(node: Node, names: ReadonlySet<string>): boolean {
  if (isIdentifier(node)) return names.has(node.text) && node.parent.kind === SyntaxKind.TypeReference;
  return node.forEachChild((child) => mentionsAny(child, names)) ?? false;
}

function isRequired({ questionToken, initializer, dotDotDotToken }: ParameterDeclaration): boolean {
  return !questionToken && !initializer && !dotDotDotToken;
}
