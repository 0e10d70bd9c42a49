import type { File, Message } from "../../model/model.js";

/** The messages that can hold their own kind. Imports have no cycles, so such a chain never leaves the file. */
export function recursiveMessages(file: File): Set<Message> {
  const held = new Map(
    file.messages.map((message) => [message, messagesHeldBy(message).filter((inner) => inner.file === file)]),
  );
  return new Set(
    file.messages.filter((message) => {
      const reached = new Set(held.get(message));
      for (const inner of reached) for (const next of held.get(inner) ?? []) reached.add(next);
      return reached.has(message);
    }),
  );
}

export function messagesHeldBy({ fields }: Message): Message[] {
  return fields.flatMap(({ type }) => (type.kind === "message" ? [type.message] : []));
}
