// What a generic function's declaration says, which the types of one call no longer show.
import { type CallExpression, isIdentifier, isTypeParameterDeclaration, type Node } from "typescript/ast";
import type { Signature, Type } from "typescript/async";
import { firstOf, memo } from "./memo.js";
import type { Messages } from "./messages.js";
import { isInStandardLibrary, type Types } from "./types.js";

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
  async wanted(call: CallExpression, index: number): Promise<Type | undefined> {
    const types = this.#types;
    const signature = (await this.#signaturesOf(call)).find(({ parameters }) => parameters.length > index);
    if (!signature) return undefined;
    const parameters = await Promise.all((await signature.getParameters()).map(types.of));
    const declared = parameters[index];
    const variable = declared && ((await types.contents(declared))?.[0] ?? declared);
    if (!variable?.isTypeParameter()) return undefined;
    const message = await firstOf(call.arguments.entries(), async ([at, argument]) => {
      const parameter = parameters[at];
      const isShared = at !== index && parameter && (await types.typeArguments(parameter)).includes(variable);
      return isShared ? this.#messages.ofCodec(await types.at(argument)) : undefined;
    });
    return message?.type ?? variable;
  }

  /** Whether the function returns whichever type its caller names, as `parse<T>(text: string): T` does. */
  async returnsUncheckedType(call: CallExpression): Promise<boolean> {
    if (!(await Promise.all((await this.#signaturesOf(call)).map(this.#returnsUncheckedType))).includes(true))
      return false;
    const resolved = await this.#types.checker.getResolvedSignature(call);
    return this.#returnsUncheckedType((await resolved.getTarget()) ?? resolved);
  }

  async #signaturesOf(call: CallExpression): Promise<Signature[]> {
    const [callee] = await this.#types.objects(await this.#types.at(call.expression));
    const signatures = callee ? await this.#types.signatures(callee) : [];
    return signatures.filter(
      ({ typeParameters, declaration }) => typeParameters?.length && !isInStandardLibrary(declaration),
    );
  }

  readonly #returnsUncheckedType = memo(async (signature: Signature): Promise<boolean> => {
    const variable = await this.#variableIn(await signature.getReturnType());
    const declaration = await this.#types.resolve((await variable?.getSymbol())?.declarations[0]);
    if (!declaration || !isTypeParameterDeclaration(declaration)) return false;
    const owner = await this.#types.resolve(signature.declaration);
    if (declaration.parent !== owner) return false;
    const { parameters, typeParameters = [] } = owner as {
      parameters?: readonly Node[];
      typeParameters?: readonly Node[];
    };
    const mentions = (node: Node): boolean =>
      isIdentifier(node) ? node.text === declaration.name.text : (node.forEachChild(mentions) ?? false);
    return ![...(parameters ?? []), ...typeParameters].some((node) => node !== declaration && mentions(node));
  });

  /** The `T` of `T`, `T | undefined`, `Promise<T>` and `Promise<T[]>`. A bare `T[]` may well be empty. */
  async #variableIn(type: Type, isAwaited = false): Promise<Type | undefined> {
    if (type.isTypeParameter()) return type;
    if (type.isUnionType()) return firstOf(await type.getTypes(), (one) => this.#variableIn(one, isAwaited));
    const [inner] = (await this.#types.contents(type)) ?? [];
    const name = inner && (await type.getSymbol())?.name;
    if (inner && name === "Promise" && !isAwaited) return this.#variableIn(inner, true);
    return name === "Array" && isAwaited && inner?.isTypeParameter() ? inner : undefined;
  }
}
