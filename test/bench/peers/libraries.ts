// How each library generates code, and its fastest ordinary calls.
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { bundledProtoc } from "../../../dist/generator/load/bundled.js";
import { cliPath, dependency, root, run } from "../../support/project.ts";

export const OURS = "strictproto";

export function mustRun(command, args, options = {}) {
  const result = run(command, args, options);
  if (result.status !== 0) throw new Error(`${command} failed:\n${result.stdout}${result.stderr}`.slice(0, 4000));
  return result;
}

const includes = (roots) => roots.flatMap((folder) => ["-I", folder]);
const shortName = (type) => type.split(".").at(-1);

function strictproto(...flags) {
  return {
    generate: (roots, files, out) =>
      mustRun(process.execPath, [cliPath, "generate", ...files, ...includes(roots), "--out", out, ...flags]),
    adapter: ({ schema, type }) => `
      import { ${shortName(type)} as T } from "./${schema}.pb.js";
      import { fromJsonString, toJsonString } from "strictproto/runtime";
      export const encode = (message) => T.encode(message), decode = (bytes) => T.decode(bytes);
      export const toJson = (message) => toJsonString(T, message), fromJson = (text) => fromJsonString(T, text);`,
  };
}

function plugin(name, path, options) {
  return (roots, files, out) => {
    mkdirSync(out, { recursive: true });
    const args = [
      `--plugin=protoc-gen-${name}=${dependency(path)}`,
      `--${name}_out=${out}`,
      `--${name}_opt=${options}`,
    ];
    mustRun(bundledProtoc(), [...args, ...includes([...roots, dependency("protoc/include")]), ...files]);
  };
}

export const LIBRARIES = {
  [OURS]: strictproto(),
  protobufjs: {
    generate(roots, files, out) {
      mkdirSync(out, { recursive: true });
      for (const file of files) {
        const target = join(out, `${basename(file, ".proto")}.js`);
        const source = roots.map((folder) => join(folder, file)).find((path) => existsSync(path));
        mustRun(process.execPath, [
          dependency("protobufjs-cli/bin/pbjs"),
          "-t",
          "static-module",
          "-w",
          "esm",
          "-o",
          target,
          source,
        ]);
      }
    },
    adapter: ({ schema, type }) => `
      import { ${type.split(".")[0]} } from "./${basename(schema)}.js";
      const T = ${type};
      export const encode = (message) => T.encode(message).finish(), decode = (bytes) => T.decode(bytes);`,
  },
  "ts-proto": {
    // Its services need rxjs to compile, and its default, `number`, throws on the 64-bit values of series and spans.
    generate: (roots, files, out) => {
      const withOptions = (options) =>
        plugin("ts_proto", "ts-proto/protoc-gen-ts_proto", `importSuffix=.js,outputServices=false${options}`);
      const wide = files.filter((file) => file === "shapes.proto" || file === "traffic.proto");
      withOptions("")(
        roots,
        files.filter((file) => !wide.includes(file)),
        out,
      );
      if (wide.length > 0) withOptions(",forceLong=bigint")(roots, wide, out);
    },
    adapter: ({ schema, type }) => `
      import { ${shortName(type)} as T } from "./${schema}.js";
      export const encode = (message) => T.encode(message).finish(), decode = (bytes) => T.decode(bytes);`,
  },
  "protobuf-es": {
    generate: plugin("es", "@bufbuild/protoc-gen-es/bin/protoc-gen-es", "target=ts,import_extension=js"),
    adapter: ({ schema, type }) => `
      import { ${shortName(type)}Schema as T } from "./${schema}_pb.js";
      import { fromBinary, fromJsonString, toBinary, toJsonString } from "@bufbuild/protobuf";
      export const encode = (message) => toBinary(T, message), decode = (bytes) => fromBinary(T, bytes);
      export const toJson = (message) => toJsonString(T, message), fromJson = (text) => fromJsonString(T, text);`,
  },
};

export const STRIPPED = {
  "no unknown fields": strictproto("--strip", "unknown-fields"),
  "no cached sizes": strictproto("--strip", "cached-size"),
};

export const WITH_ZOD = strictproto("--zod");

export const VIEWING = { "with views": strictproto("--config", join(root, "test/bench/peers/view.config.ts")) };

export function filesBelow(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => join(folder, name));
}

/** Erases the types of a folder's files, as a project's build would, and bundles nothing. */
export function compile(folder) {
  const entryPoints = filesBelow(folder, ".ts");
  if (entryPoints.length > 0)
    buildSync({ entryPoints, outdir: folder, outbase: folder, format: "esm", target: "es2022" });
}
