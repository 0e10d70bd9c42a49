// Schemas as people's editors save them.
import t from "tap";
import { Project } from "../../support/project.ts";

const SCHEMA = `// Café orders.
syntax = "proto2";

/* Größe
 * of an order. */
message Order {
  // The customer’s “naïve” name, at 5 €.
  optional string name = 1 [default = "Zoe"]; // Déjà vu.
}
`;

const utf16 = (text) => Buffer.from(text, "utf16le");
const latin1 = (text) => Buffer.from(text, "latin1");
const windows1252 = (text) => latin1(text.replace(/[’“”€]/g, (mark) => "\x92\x93\x94\x80"["’“”€".indexOf(mark)]));

function generate(files) {
  const project = new Project(files);
  const { status, stderr } = project.cli(["generate", "proto", "-I", ".", "--out", "gen"]);
  return { status, stderr, files: status === 0 ? project.tree("gen") : undefined };
}

t.test("these give the same code as the clean schema", async (t) => {
  const [beforeStray, afterStray] = SCHEMA.split("ï");
  const forms = {
    clean: SCHEMA,
    bom: `\ufeff${SCHEMA}`,
    crlf: SCHEMA.replaceAll("\n", "\r\n"),
    bom_and_crlf: `\ufeff${SCHEMA.replaceAll("\n", "\r\n")}`,
    mixed_line_ends: SCHEMA.replaceAll(";\n", ";\r\n"),
    trailing_spaces: SCHEMA.replaceAll("\n", " \t\n"),
    windows_1252: windows1252(SCHEMA),
    one_latin1_byte: Buffer.concat([Buffer.from(beforeStray), latin1("ï"), Buffer.from(afterStray)]),
  };
  const inPackage = (name, form) => Buffer.concat([Buffer.from(form), Buffer.from(`\npackage ${name};`)]);
  const { files } = generate(
    Object.fromEntries(Object.entries(forms).map(([name, form]) => [`proto/${name}.proto`, inPackage(name, form)])),
  );
  const codeOf = (name) => files[`${name}.pb.ts`].replaceAll(name, "NAME");
  for (const text of ["Größe", "The customer’s “naïve” name, at 5 €.", "Déjà vu."]) t.match(codeOf("clean"), text);
  for (const name of Object.keys(forms).slice(1)) t.equal(codeOf(name), codeOf("clean"), name);
});

t.test("these fail, and say how to save the file", async (t) => {
  const isUtf16 = ": this file is UTF-16, which protoc cannot read. Save it as UTF-8.";
  const forms = {
    "UTF-16": [utf16(`\ufeff${SCHEMA}`), isUtf16],
    "big-endian UTF-16": [utf16(`\ufeff${SCHEMA}`).swap16(), isUtf16],
    "UTF-16 without a BOM": [utf16(SCHEMA), isUtf16],
    "big-endian UTF-16 without a BOM": [utf16(SCHEMA).swap16(), isUtf16],
    "CR alone": [SCHEMA.replaceAll("\n", "\r"), ":1: this line ends in CR alone"],
    "a default in Latin-1": [windows1252(SCHEMA.replace("Zoe", "Zoë")), ":8: this string is not UTF-8"],
  };
  for (const [name, [form, message]] of Object.entries(forms)) {
    const input = generate({ "proto/order.proto": form });
    t.match(input, { status: 1, stderr: `proto/order.proto${message}` }, name);
    const imported = generate({ "order.proto": form, "proto/a.proto": 'syntax = "proto2"; import "order.proto";' });
    t.match(imported, { status: 1, stderr: ` order.proto${message}` }, `${name}, imported`);
  }
});
