// Hardened output against plain ts-proto, under the options that teams use.
import t from "tap";
import { hex } from "../support/project.ts";
import { ORDER_JSON, runPlain, shopProject, TS_PROTO_FLAGS } from "../support/ts-proto.ts";

const OPTIONS = [
  {},
  { oneof: "unions", forceLong: "bigint", stringEnums: true, outputServices: "grpc-js" },
  { oneof: "unions-value", forceLong: "long", useDate: "string", esModuleInterop: true, env: "node" },
  { forceLong: "string", useDate: false, snakeToCamel: false, unknownFields: true },
  { stringEnums: true, enumsAsLiterals: true, removeEnumPrefix: true, useMapType: true, useReadonlyTypes: true },
  { outputTypeRegistry: true, outputIndex: true, outputServices: ["grpc-js", "generic-definitions"] },
  { useNullAsOptional: true, typePrefix: "Pb", useSnakeTypeName: false, fileSuffix: ".pb" },
  { outputStandaloneFunctions: true, initializeFieldsAsUndefined: false },
  { nestJs: true, outputServices: "grpc-js", outputJsonMethods: true },
  { nestJs: true, useDate: true, stringEnums: true, addGrpcMetadata: true },
  { outputClientImpl: "grpc-web" },
  { outputServices: "nice-grpc", onlyTypes: false },
  { onlyTypes: true, stringEnums: true },
];

const REQUIRED = ["customer", "status", "gift_note", "payment", "placed_at", "coupon", "anything"];
const rules = [
  ...REQUIRED.map((name) => ({ match: `Order.${name}`, required: true })),
  { match: ".shop.Nothing", unknownFields: "strip" },
];

/** Libraries that the output imports, but that are not installed here, leave the same errors in both. */
const kinds = (errors) => errors.map((line) => line.replace(/^\w+\/|\(\d+,\d+\)/g, ""));

for (const tsProto of OPTIONS) {
  await t.test(JSON.stringify(tsProto), async (t) => {
    const project = shopProject();
    runPlain(project, "plain", tsProto);
    const rejecting = tsProto.onlyTypes || tsProto.addGrpcMetadata ? [] : [{ match: "Order", unknownFields: "reject" }];
    const { files } = await project.generate({ tsProto, rules: [...rules, ...rejecting] });
    project.write(Object.fromEntries(files.map(({ path, text }) => [`strict/${path}`, text])));
    await project.generate({ tsProto });
    t.strictSame(Object.keys(project.tree("gen")), Object.keys(project.tree("plain")), "the same files");
    t.notMatch(Object.values(project.tree("gen")).join(), /fromPartial|DeepPartial|\bcreate[<(]/i);

    const errors = project.tsc(TS_PROTO_FLAGS);
    const errorsIn = (folder) => kinds(errors.filter((line) => line.startsWith(`${folder}/`)));
    const tolerated = new Set(errorsIn("plain"));
    const added = [...errorsIn("gen"), ...errorsIn("strict")].filter((error) => !tolerated.has(error));
    t.strictSame(added, [], "it compiles wherever plain ts-proto does");
    if (tolerated.size > 0) t.comment([...tolerated].join("\n"));
    if (tsProto.onlyTypes || tsProto.addGrpcMetadata || tsProto.outputClientImpl) return;

    project.write({
      "node_modules/@nestjs/microservices/index.js": "exports.GrpcMethod = exports.GrpcStreamMethod = () => {};",
    });
    const orderIn = async (folder) => {
      const module = await project.import(`${folder}/shop${tsProto.fileSuffix ?? ""}.ts`);
      const { orderEncode: encode, orderDecode: decode, orderFromJSON: fromJSON, orderToJSON: toJSON } = module;
      return module.Order ?? module.PbOrder ?? { encode, decode, fromJSON, toJSON };
    };
    const plain = await orderIn("plain");
    // Under nestJs, ts-proto's own encode does not take what its fromJSON gives for a Struct.
    const full = tsProto.nestJs ? { ...ORDER_JSON, extra: undefined } : ORDER_JSON;
    for (const [folder, json] of [
      ["gen", {}],
      ["gen", full],
      ["strict", full],
    ]) {
      const hardened = await orderIn(folder);
      const bytes = plain.encode(plain.fromJSON(json)).finish();
      t.equal(hex(hardened.encode(hardened.fromJSON(json)).finish()), hex(bytes), `${folder}: the same bytes`);
      t.equal(hex(hardened.encode(hardened.decode(bytes)).finish()), hex(plain.encode(plain.decode(bytes)).finish()));
    }
    const strict = await orderIn("strict");
    t.throws(() => strict.decode(new Uint8Array(0)), { name: "DecodeError", message: /required field is missing/ });
  });
}
