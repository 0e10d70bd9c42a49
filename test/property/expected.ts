// What a message of @bufbuild/protobuf must look like as one of ours, by the documented meaning of each setting.
import { toJson } from "@bufbuild/protobuf";
import { BinaryWriter } from "@bufbuild/protobuf/wire";

/** With `omit`, keys that may be left out are. */
export function expected(model, message, omit = false) {
  const value = {};
  for (const member of model.members) {
    const content = member.kind === "oneof" ? oneofValue(member, message, omit) : fieldValue(member, message, omit);
    if (content !== undefined || !(omit && member.omittable)) value[member.name] = content;
  }
  const unknown = message.getUnknown() ?? [];
  if (model.unknownFields === "keep" && unknown.length > 0) value.$unknown = joinRecords(unknown);
  return value;
}

function joinRecords(records) {
  const writer = new BinaryWriter();
  for (const { no, wireType, data } of records) writer.tag(no, wireType).raw(data);
  return writer.finish();
}

/** Changes the message so that the peer writes what we must: no stripped unknown fields, and sorted maps in order. */
export function asWritten(model, message) {
  if (model.file.package === "google.protobuf") return message;
  if (model.unknownFields !== "keep") message.setUnknown([]);
  for (const field of model.fields) {
    const desc = message.findNumber(field.number);
    if (!message.isSet(desc)) continue;
    const content = message.get(desc);
    if (field.type.kind === "message") {
      for (const inner of field.cardinality === "singular" ? [content] : content.values()) {
        asWritten(field.type.message, inner);
      }
    }
    if (field.cardinality === "map" && field.maps === "sorted") {
      // The peer's maps are objects, which list integer keys first, unless they are proxies.
      const keys = [...content.keys()].sort(compareKeys).map(String);
      message.message[desc.localName] = new Proxy(message.message[desc.localName], { ownKeys: () => keys });
    }
  }
  return message;
}

export function compareKeys(a, b) {
  return typeof a === "string" ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Number(a > b) - Number(a < b);
}

function oneofValue({ fields }, message, omit) {
  const field = fields.find(({ number }) => message.isSet(message.findNumber(number)));
  return field && { case: field.name, value: fieldValue(field, message, omit) };
}

export function fieldValue(field, message, omit) {
  const desc = message.findNumber(field.number);
  if (field.hasPresence && !message.isSet(desc)) return undefined;
  const content = message.get(desc);
  if (field.cardinality === "singular") return element(field, content, omit);
  if (field.cardinality === "list") return Array.from(content, (value) => element(field, value, omit));
  const entries = Array.from(content, ([key, value]) => [key, element(field, value, omit)]);
  if (field.maps === "record") return Object.fromEntries(entries);
  return new Map(entries.map(([key, value]) => [scalar(field, key), value]));
}

function element(field, value, omit) {
  const { convert } = field;
  if (convert === "date") return new Date(Number(value.message.seconds) * 1000 + Math.floor(value.message.nanos / 1e6));
  if (convert === "json") return toJson(value.desc, value.message);
  if (convert === "unwrap") return scalar(field, value.message.value);
  const plain = unconverted(field, value, omit);
  return convert === undefined ? plain : { boxed: plain };
}

function unconverted(field, value, omit) {
  const { type } = field;
  if (type.kind === "message") return expected(type.message, value, omit);
  if (type.kind === "scalar") return scalar(field, value);
  return type.enum.values.find(({ number }) => number === value)?.protoName ?? value;
}

function scalar({ int64 }, value) {
  return typeof value === "bigint" ? { bigint: BigInt, string: String, number: Number }[int64](value) : value;
}
