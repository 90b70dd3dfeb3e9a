import * as streams from "web-streams-polyfill";
import type { CreateGroup } from "./install.ts";

export const create: CreateGroup = () => ({ ...streams });
