import { debugString } from "strictproto/runtime";
import { User } from "./gen/user.pb.js";
import { UserPersonalData } from "./gen/user.personal.js";
import { fromPlainUser, toPlainUser } from "./gen/user.plain.js";

const user = fromPlainUser({
  id: "u1",
  email: "u1@example.com",
  addresses: [{ street: "1 Main Street", country: "NZ" }],
  joinedAt: { seconds: 1_700_000_000n, nanos: 0 },
});

// A newer sender has added field 15.
const received = User.decode(Uint8Array.of(...User.encode(user), 15 << 3, 1));

console.log("message keys:", Object.keys(received).join());
console.log("twin keys:", Object.keys(toPlainUser(received)).join());
console.log("personal keys:", UserPersonalData.join());
console.log(debugString(User, user));
