// The codec of google.rpc.Status. It is written by hand, since a generated one would add the well-known types to bundles.
import { type MessageType, message } from "../wire/message-type.js";
import { readElement } from "../wire/read-fields.js";
import { readBytes, readInt32, readString } from "../wire/read-scalars.js";
import { readMessage } from "../wire/reader.js";
import { writeList, writeMessage } from "../wire/write-fields.js";
import { writeBytes, writeInt32, writeString } from "../wire/write-scalars.js";
import type { ErrorDetail } from "./details.js";

interface Status {
  readonly code: number;
  readonly message: string;
  readonly details: readonly ErrorDetail[];
}

const Detail: MessageType<ErrorDetail> = /* @__PURE__ */ message<ErrorDetail>("google.protobuf.Any", {
  fields: () => [],
  read(reader) {
    const detail = { typeUrl: "", value: new Uint8Array(0) as Uint8Array };
    while (reader.more()) {
      const tag = reader.tag();
      if (tag === 10) detail.typeUrl = readString(reader);
      else if (tag === 18) detail.value = readBytes(reader);
      else reader.skip();
    }
    return detail;
  },
  write(writer, { typeUrl, value }) {
    writeString(writer, 10, typeUrl);
    writeBytes(writer, 18, value);
  },
});

export const Status: MessageType<Status> = /* @__PURE__ */ message<Status>("google.rpc.Status", {
  fields: () => [],
  read(reader) {
    let code = 0;
    let details: ErrorDetail[] = [];
    while (reader.more()) {
      const tag = reader.tag();
      if (tag === 8) code = readInt32(reader);
      else if (tag === 26) details = readElement(reader, details, readMessage, Detail);
      else reader.skip();
    }
    // Every protocol carries the text beside this message too, and that one is used.
    return { code, message: "", details };
  },
  write(writer, status) {
    writeInt32(writer, 8, status.code);
    writeString(writer, 18, status.message);
    writeList(writer, 26, status.details, writeMessage, Detail);
  },
});
