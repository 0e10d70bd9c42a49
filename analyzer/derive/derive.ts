import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Config } from "../../generator/config/schema.js";
import type { GeneratedFile } from "../../generator/customizers/customizer.js";
import { DERIVED_MARK } from "../../generator/emit/header.js";
import { quote } from "../../generator/emit/syntax.js";
import { loadDescriptors } from "../../generator/load/load.js";
import type { Plan } from "../../generator/output/plan.js";
import { InputError, messageOf } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { withScratch } from "../../support/scratch.js";
import { cannotWrite } from "../../support/write-files.js";
import { printCodecs } from "./codec.js";
import { evolve } from "./evolution.js";
import { readHistory } from "./history.js";
import { printProto } from "./proto.js";
import { readTypes } from "./read-types.js";

export interface DeriveOptions extends Pick<Config, "importExtension"> {
  /** Absolute, as is `out`. */
  readonly sources: readonly string[];
  readonly packageName: string;
  readonly out: string;
}

/** Works out the `.proto` and the codec of each source file, and writes nothing. `total` counts unchanged files too. */
export async function derive(options: DeriveOptions): Promise<{ plan: Plan; total: number; warnings: string[] }> {
  const { sources, packageName, out, importExtension } = options;
  const files = await readTypes(sources);
  const warnings = evolve(files, await readHistory(files, packageName, out));

  const protos = Object.fromEntries(files.map((file) => [`${file.stem}.proto`, printProto(file, packageName)]));
  const descriptors = await withScratch(protos, (folder) =>
    loadDescriptors({ input: folder }).catch((error: unknown) => {
      throw new InputError(`These types give no valid schema:\n${messageOf(error).replaceAll(`${folder}/`, "")}`);
    }),
  );
  const codecs = printCodecs(files, packageName, descriptors, { out, importExtension });
  const generated = files.flatMap(({ source, stem }, index): GeneratedFile[] => {
    const header = `${DERIVED_MARK} ${quote(basename(source))}.`;
    return [
      {
        path: `${stem}.proto`,
        text: `${header}\n// Commit this file: the next run reads it to keep stored data readable.\n\n${protos[`${stem}.proto`]}`,
      },
      { path: `${stem}.pb.ts`, text: `${header} Do not edit.\n\n${codecs[index]}` },
    ];
  });
  const write = generated.filter(({ path, text }) => isStale(join(out, path), text));
  return { plan: { out, write, remove: [] }, total: generated.length, warnings };
}

function isStale(path: string, text: string): boolean {
  if (!existsSync(path)) return true;
  let old: string;
  try {
    old = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  } catch (error) {
    throw cannotWrite(path, error);
  }
  if (old.includes(DERIVED_MARK)) return old !== text;
  throw new InputError(
    `${displayPath(path)}: this file was not written by derive, so it is not overwritten. Move it, or choose another --out.`,
  );
}
