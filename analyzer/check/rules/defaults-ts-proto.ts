// The `defaults` rule, for `create` and `fromPartial` of plain ts-proto output, whose messages have no brand.
import { isBindingElement, isElementAccessExpression, isPropertyAccessExpression } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import type { Constructor } from "../syntax/sites.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { isBookkeeping } from "../types/messages.js";
import { fieldsAtStake, violationAt } from "./wording.js";

/** `use` takes the member from an object: by a dot, by brackets, or in a pattern. */
export async function checkConstructor({ types }: TypeAnalysis, { use, name }: Constructor): Promise<Violation[]> {
  const isAccess = isPropertyAccessExpression(use) || isElementAccessExpression(use);
  if (!isAccess && !isBindingElement(use)) return [];
  const [codec] = await types.objects(await types.at(isAccess ? use.expression : use.parent));
  if (!codec) return [];
  const member = (key: string) => types.checker.getPropertyOfType(codec, key);
  const [fromPartial, encode, fromJson] = await Promise.all([
    member("fromPartial"),
    member("encode"),
    member("fromJSON"),
  ]);
  const made = fromPartial && (encode ?? fromJson) && (await types.result(await types.of(fromPartial)));
  if (!made) return [];
  const fields = [...(await types.properties(made)).keys()].filter((key) => !isBookkeeping(key));
  const text = `ts-proto's ${name} gives a default to each field of ${await types.checker.typeToString(made)} that is left out. ${fieldsAtStake(fields)} Write a full literal; \`strictproto migrate\` does that for you.`;
  return [violationAt(use, "defaults", text)];
}
