// The `any` and `excess` rules, for the members of a class. A member without an annotation does not take its type from
// the interface that the class implements, so its inferred type is compared with that.
import type { ClassElement, ClassLikeDeclaration, Node } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import { unsoundViolation } from "./any-or-excess-wording.js";

export async function checkHeritage(analysis: TypeAnalysis, declaration: ClassLikeDeclaration): Promise<Violation[]> {
  const { types, soundness } = analysis;
  const named = [...(declaration.heritageClauses ?? [])].flatMap((clause): Node[] => [...clause.types]);
  const bases = await Promise.all((await types.atEach(named)).map(types.properties));
  const violations = [...declaration.members].map((member) =>
    firstOf(bases, async (base) => {
      const { name } = member as ClassElement & { name?: Node };
      const wanted = name && base.get(name.getText());
      const unsound = wanted && (await soundness.of(await types.at(name), await types.of(wanted)));
      return unsound && unsoundViolation(analysis, member, unsound);
    }),
  );
  return (await Promise.all(violations)).filter((violation) => violation !== undefined);
}
