import { EventEmitter, once } from "node:events";
import { createHandler, type Handler, RpcError } from "strictproto/runtime";
import { Guestbook, type Note } from "./gen/guestbook.pb.js";

const notes: Note[] = [{ author: "The server", text: "Welcome!" }];
const changes = new EventEmitter().setMaxListeners(0);

export const guestbook: Handler = createHandler(Guestbook, {
  sign(note) {
    if (note.text.trim() === "") throw new RpcError("INVALID_ARGUMENT", "a note needs some text");
    notes.push(note);
    changes.emit("note");
    return { noteCount: notes.length };
  },

  async *watch(_request, { signal }) {
    for (let sent = 0; ; sent++) {
      // The signal aborts when the page is closed.
      if (sent === notes.length) await once(changes, "note", { signal });
      yield notes[sent];
    }
  },
});
