import type { Customer } from "../gen/shop/v1/order.pb.js";

// The baseline holds this cast.
export const partial = { email: "a@example.com" } as Customer;
