// For each message `User`, a type `PlainUser` that has no `$brand` and no `$unknown` at any depth, with `toPlainUser`
// and `fromPlainUser`.
import type { Customizer, Field, Message, Oneof, Output } from "strictproto";

export const twin: Customizer = {
  name: "twin",
  file(file, main) {
    const messages = new Set(file.messages.filter((message) => !message.importedFrom));
    for (const message of messages) {
      printTwin(message, main.file(".plain.ts"));
      // A well-known or extern message has no twin to import, so it gets a private one.
      for (const inner of message.fields.map(messageIn)) if (inner?.importedFrom) messages.add(inner);
    }
  },
};

function printTwin(message: Message, out: Output): void {
  const exported = message.importedFrom ? "" : "export ";
  const [plain, original] = [nameOf("Plain", message, out), out.ref(message)];
  out.print(`\n${exported}interface ${plain} {`);
  for (const member of message.members) out.print(`  ${keyOf(member)}: ${plainType(member, out)};`);
  out.print("}");
  for (const way of ["toPlain", "fromPlain"]) {
    const [from, to] = way === "toPlain" ? [original, plain] : [plain, original];
    const parameter = message.members.length > 0 ? "m" : "_";
    out.print(`${exported}function ${nameOf(way, message, out)}(${parameter}: ${from}): ${to} {\n  return {`);
    for (const member of message.members) out.print(`    ${keyOf(member)}: ${converted(member, way, out)},`);
    out.print("  };\n}");
  }
}

function plainType(member: Field | Oneof, out: Output): string {
  let type = out.typeOf(member);
  for (const inner of (member.kind === "oneof" ? member.fields : [member]).map(messageIn)) {
    if (inner) type = type.replaceAll(out.ref(inner).asType, () => nameOf("Plain", inner, out));
  }
  return type;
}

function converted(member: Field | Oneof, way: string, out: Output): string {
  const value = keyOf(member) === member.name ? `m.${member.name}` : `m[${keyOf(member)}]`;
  if (member.kind === "oneof") {
    return member.fields.reduceRight((otherwise, field) => {
      const inner = messageIn(field);
      const picked = inner && `{ case: "${field.name}", value: ${nameOf(way, inner, out)}(${value}.value) }`;
      return picked ? `${value}?.case === "${field.name}" ? ${picked} : ${otherwise}` : otherwise;
    }, value);
  }
  const inner = messageIn(member);
  if (!inner) return value;
  const convert = nameOf(way, inner, out);
  if (member.cardinality === "singular") return `${value} && ${convert}(${value})`;
  if (member.cardinality === "list") return `${value}.map(${convert})`;
  const each = `.map(([k, v]) => [k, ${convert}(v)])`;
  if (member.maps === "record") return `Object.fromEntries(Object.entries(${value})${each})`;
  return `new ${out.global("Map")}([...${value}]${each})`;
}

function keyOf({ name }: Field | Oneof): string {
  return /^[a-z$]/i.test(name) ? name : JSON.stringify(name);
}

function messageIn({ type, convert }: Field): Message | undefined {
  return type.kind === "message" && convert === undefined ? type.message : undefined;
}

function nameOf(prefix: string, message: Message, out: Output): string {
  if (message.importedFrom) return `${prefix}$${message.fullName.replaceAll(".", "_")}`;
  return `${out.import(prefix + message.name, message.file, ".plain.ts")}`;
}
