// The `any` and `excess` rules, for the members of a class. They get no types from what the class implements.
import type { ClassElement, ClassLikeDeclaration, Node } from "typescript/ast";
import type { Flaw } from "../findings/finding.js";
import type { Knowledge } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import { leakFlaw } from "./unsound.js";

export async function checkHeritage(known: Knowledge, declaration: ClassLikeDeclaration): Promise<Flaw[]> {
  const { types, holes } = known;
  const named = [...(declaration.heritageClauses ?? [])].flatMap((clause): Node[] => [...clause.types]);
  const bases = await Promise.all((await types.atEach(named)).map(types.properties));
  const flaws = [...declaration.members].map((member) =>
    firstOf(bases, async (base) => {
      const { name } = member as ClassElement & { name?: Node };
      const wanted = name && base.get(name.getText());
      const leak = wanted && (await holes.leak(await types.at(name), await types.of(wanted)));
      return leak && leakFlaw(known, member, leak);
    }),
  );
  return (await Promise.all(flaws)).filter((flaw) => flaw !== undefined);
}
