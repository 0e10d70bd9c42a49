import { Project } from "../../support/project.ts";
import { before, RULES, SCHEMAS } from "./cases.ts";

const compilerOptions = { strict: true, module: "nodenext", types: [], skipLibCheck: true, noEmit: true };

/** A project with generated code, and the sources as they are before `fill`. */
export async function fillProject(sources, config = {}) {
  const project = new Project({
    ...SCHEMAS,
    ...Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, before(text)])),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const rules = RULES.map((rule) =>
    rule.convert?.from ? { ...rule, convert: { ...rule.convert, from: project.path(rule.convert.from) } } : rule,
  );
  await project.generate({ rules, ...config });
  return project;
}

export const LEFTOVERS = `src/left.ts:4:31: shop.Strict.line is missing, and it is a required message.
src/left.ts:4:31: shop.Strict.status is missing, and it is an enum without a zero value that it may hold.
src/left.ts:4:31: shop.Strict.choice is missing, and it is a required oneof.
src/left.ts:4:31: shop.Strict.date is missing, and it is a required message.
src/left.ts:4:31: shop.Strict.unwrapped is missing, and it is a required message.
src/left.ts:4:31: shop.Strict.json is missing, and it is a required message.
src/left.ts:4:31: shop.Strict.id is missing, and a converter gives it its type.
src/left.ts:5:25: vendor.Old.odd is missing, and it is an enum without a zero value that it may hold.
src/left.ts:7:28: shop.Line.giftWrap is missing, and an error is expected there.
`;
