import { connectTransport } from "strictproto/http";
import { createClient, RpcError } from "strictproto/runtime";
import { Guestbook } from "./gen/guestbook.pb.js";

const guestbook = createClient(Guestbook, connectTransport(document.body.dataset.api ?? "/api"));

const form = document.forms[0];
const [author, text] = Array.from(form.getElementsByTagName("input"));
const [status] = Array.from(form.getElementsByTagName("output"));
const [list] = Array.from(document.getElementsByTagName("ul"));

function showError(error: unknown): void {
  status.value = error instanceof RpcError ? `${error.code}: ${error.message}` : String(error);
}

async function sign(): Promise<void> {
  const { noteCount } = await guestbook.sign({ author: author.value, text: text.value }, { timeoutMs: 10_000 });
  status.value = `That makes ${noteCount} notes.`;
  text.value = "";
}

async function watch(): Promise<void> {
  for await (const note of guestbook.watch({})) {
    list.appendChild(document.createElement("li")).textContent = `${note.author}: ${note.text}`;
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  sign().catch(showError);
});
watch().catch(showError);
