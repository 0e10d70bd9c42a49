import t from "tap";
import { blocksOf, runPage } from "../support/docs.ts";
import { Project } from "../support/project.ts";
import { runPlain, TS_PROTO_FLAGS } from "../support/ts-proto.ts";

const PAGE = "docs/migrate.md";

const schema = blocksOf(PAGE).find(({ language }) => language === "proto");
const plain = new Project({ [schema.file]: schema.code });
runPlain(plain, "src/gen", {}, ["garden.proto"]);
const files = {
  "src/gen/garden.ts": plain.read("src/gen/garden.ts"),
  "tsconfig.json": JSON.stringify({ compilerOptions: { ...TS_PROTO_FLAGS, strict: true }, include: ["src"] }),
};
runPage(t, PAGE, { files, tsc: TS_PROTO_FLAGS });
