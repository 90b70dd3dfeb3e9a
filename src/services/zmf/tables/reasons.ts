import { listService } from "./service.ts";
import { integer, text } from "./tags.ts";

export const reasons = listService("REASONS SERVICE LIST", {
  key: ["reasonCode"],
  request: {},
  result: {
    displayOrderNo: integer(),
    reasonCode: text(3, { required: true }),
    reasonDesc: text(255, { required: true }),
  },
});
